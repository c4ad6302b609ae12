import { setImmediate } from "node:timers/promises";
import { InputError } from "../support/errors.ts";
import { holdsData } from "./formats/binary.ts";
import { addressOf, FORMAT_READERS, formatOf } from "./formats/index.ts";
import { type ByteReader, firstUnequalByte, type Work } from "./input/byte-reader.ts";
import { checkNotPointer, checkUndamaged } from "./input/not-output.ts";
import { open, openInMemory, type Side } from "./input/open.ts";
import { describeRule } from "./report/describe.ts";
import { Findings } from "./report/findings.ts";
import { moveErrorToFile, moveToFile, placesIn } from "./report/line-origins.ts";
import { addNames } from "./report/names.ts";
import { Rulebook } from "./rules/rulebook.ts";
import type { SeriesVisitor } from "./series/series.ts";
import { checkSettings, type Format, isDumpFormat, type Rule } from "./settings.ts";
import type { StartScanners } from "./split/scanners.ts";
import { ReadAsText } from "./trees/as-text.ts";
import type { CompareOptions, Comparison, Source } from "./types.ts";

/** How long a comparison may keep the event loop waiting. */
const MILLISECONDS_PER_TURN = 20;

export interface SeriesOptions extends CompareOptions {
  /** Lets other cores share a large comparison: see `scannersOn`. */
  startScanners?: StartScanners;
}

function nameOf(source: Source, fallback: string): string {
  return source.name ?? ("path" in source ? source.path : fallback);
}

/** An empty text and a lone line end differ only in the final newline. */
function isBlank(reader: ByteReader): boolean {
  return reader.size <= 5 && /^\uFEFF?\r?\n?$/.test(reader.slice(0, 5).toString());
}

/** The settings ask for bytes, so no text may be recoded. */
const wantsBytes = ({ format }: CompareOptions): boolean => format === "binary" || isDumpFormat(format);

/** Thrown to stop reading two files as text, once both prove to hold binary data. */
class BinaryData extends Error {}

/** Only a baseline that does not agree is searched for damage, so a pass costs nothing more. */
function* comparing(base: Side, tst: Side, options: SeriesOptions, visit?: SeriesVisitor): Work<Comparison> {
  checkNotPointer(base.input);
  checkNotPointer(tst.input);
  let comparison: Comparison | undefined;
  try {
    comparison = yield* comparingValues(base, tst, options, visit);
    return comparison;
  } catch (error) {
    if (base.origins) moveErrorToFile(base.origins, base.input.name, error);
    throw error;
  } finally {
    // Damage also explains why a format could not read the file, so its error takes the place of that one.
    // An array file that could be read has none, and is slow to search.
    const isArray = comparison && addressOf(comparison) === "variable";
    if (!comparison?.same && !isArray) checkUndamaged(base, tst);
  }
}

function* comparingValues(
  base: Side,
  tst: Side,
  options: SeriesOptions,
  visit?: SeriesVisitor,
): Work<Comparison> {
  const [a, b] = [base.input, tst.input];
  const names = options.outputName === undefined ? [a.name, b.name] : [options.outputName];
  const format = formatOf([a, b], names, options);
  const formatReader = FORMAT_READERS[format];
  const rulebook = new Rulebook(options, names, formatReader.address === "variable");
  const identical = a.size === b.size && (yield* firstUnequalByte(a, b)) === undefined;
  const blank = !wantsBytes({ format }) && options.whitespace !== "exact" && isBlank(a) && isBlank(b);

  const fault = base.fault ?? tst.fault;
  if (fault && !identical) throw fault;

  // Whole files are searched for binary data only on a suspicion, so that clean text is read once. Where just one
  // side has any, the two differ as text too, and that report says more.
  let hasData: boolean | undefined;
  const isBinaryAfterAll = () => (hasData ??= options.format === undefined && holdsData(a) && holdsData(b));
  const onControlCode = (): void => {
    if (isBinaryAfterAll()) throw new BinaryData();
  };

  let findings = new Findings(
    options,
    visit && { visit, namer: formatReader.seriesNamer(options), origins: base.origins },
  );
  // Equal files need no reading, unless their values are wanted, or we must learn which rules match.
  const needsNoReading = identical && rulebook.rules.length === 0 && !findings.visited;
  const isSettled = blank || (needsNoReading && !options.countEqual);
  try {
    if (rulebook.ignoredBy !== undefined) {
      rulebook.used.add(rulebook.ignoredBy);
      findings.nothingCompared = !blank;
    } else if (!isSettled) {
      yield* formatReader.compare({
        base,
        tst,
        settings: options,
        rulebook,
        findings,
        identical,
        onControlCode,
        startScanners: options.startScanners,
      });
    }
  } catch (error) {
    if (!(error instanceof InputError || error instanceof BinaryData)) throw error;
    if (formatReader.address !== "variable" && isBinaryAfterAll())
      return yield* comparingValues(base, tst, { ...options, format: "binary" }, visit);
    if (error instanceof ReadAsText) {
      const asText = yield* comparingValues(base, tst, { ...options, format: "text" }, visit);
      return { ...asText, readAsText: error.message };
    }
    // A file equals itself, even one that its format cannot read.
    if (!identical) throw error;
    findings = new Findings(options);
    findings.unreadable = error.message;
  }
  const { same, ...details } = findings.result();
  const usedRules = [...rulebook.used].sort((x, y) => x - y);
  const comparison = { same, identical, baseName: a.name, tstName: b.name, format, usedRules, ...details };
  if (!same && formatReader.address === "line") addNames(comparison, base, options);
  if (base.origins) moveToFile(base.origins, placesIn(comparison));
  return comparison;
}

/** Why a comparison with `nothingCompared` cannot pass by itself. */
export function nothingComparedFault(name: string, { usedRules }: Comparison, rules: Rule[] = []): string {
  const ignoring = rules.filter(
    ({ ignore, numbersOnly }, index) => (ignore || numbersOnly) && usedRules.includes(index),
  );
  const list = ignoring.map(describeRule).join("; ");
  return `the rules ignore all of ${name}, so nothing would be checked; narrow or remove: ${list}`;
}

function refuseNothingCompared(comparison: Comparison, { rules }: CompareOptions): Comparison {
  if (comparison.nothingCompared)
    throw new InputError(nothingComparedFault(comparison.tstName, comparison, rules));
  return comparison;
}

/** Compares a result with its baseline. Throws an `InputError` where they cannot be judged. */
export async function compare(base: Source, tst: Source, options: CompareOptions = {}): Promise<Comparison> {
  checkSettings(options);
  return refuseNothingCompared(await compareSeries(base, tst, options), options);
}

/**
 * `compare` for settings that have been checked. It also shows every value to `visit` with its series, and leaves
 * `nothingCompared` to the caller.
 */
export async function compareSeries(
  base: Source,
  tst: Source,
  options: SeriesOptions,
  visit?: SeriesVisitor,
): Promise<Comparison> {
  const asBytes = wantsBytes(options);
  const a = await open(base, nameOf(base, "base"), asBytes);
  let b: Side | undefined;
  try {
    b = await open(tst, nameOf(tst, "tst"), asBytes);
    const work = comparing(a, b, options, visit);
    for (let turn = performance.now(); ; ) {
      const { done, value } = work.next();
      if (done) return value;
      if (performance.now() - turn < MILLISECONDS_PER_TURN) continue;
      await setImmediate();
      turn = performance.now();
    }
  } finally {
    a.input.close();
    b?.input.close();
  }
}

/** The format in which a file would be compared with its like. */
export async function formatOfSource(source: Source, options: CompareOptions): Promise<Format> {
  if (options.format) return options.format;
  const { input } = await open(source, nameOf(source, "tst"), false);
  try {
    return formatOf([input], [options.outputName ?? input.name], options);
  } finally {
    input.close();
  }
}

/** `compare`, without giving way to other work. */
export function compareSync(base: Source, tst: Source, options: CompareOptions = {}): Comparison {
  checkSettings(options);
  return refuseNothingCompared(compareSeriesSync(base, tst, options), options);
}

/** `compareSeries`, without giving way to other work. */
export function compareSeriesSync(base: Source, tst: Source, options: CompareOptions): Comparison {
  const asBytes = wantsBytes(options);
  const a = openInMemory(base, nameOf(base, "base"), asBytes);
  let b: Side | undefined;
  try {
    b = openInMemory(tst, nameOf(tst, "tst"), asBytes);
    const work = comparing(a, b, options);
    let step = work.next();
    while (!step.done) step = work.next();
    return step.value;
  } finally {
    a.input.close();
    b?.input.close();
  }
}
