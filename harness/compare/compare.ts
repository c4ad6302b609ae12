import { extname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../support/errors.ts";
import { plural } from "../support/text.ts";
import { compareByRows } from "./formats/by-rows.ts";
import { compareJson } from "./formats/json.ts";
import { type ByteReader, firstUnequalByte, type Work } from "./input/byte-reader.ts";
import { open, openNow, type Side } from "./input/open.ts";
import { isBinary, SNIFF_BYTES } from "./input/sniff.ts";
import { Findings } from "./report/findings.ts";
import { Rulebook } from "./rules/rulebook.ts";
import { checkSettings, type Format } from "./settings.ts";
import type { CompareOptions, Comparison, Source } from "./types.ts";

/** How long a comparison may keep the event loop waiting. */
const MILLISECONDS_PER_TURN = 20;

const EXTENSIONS: Record<string, Format> = {
  ".csv": "csv",
  ".tsv": "tsv",
  ".json": "json",
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
};

function nameOf(source: Source, fallback: string): string {
  return source.name ?? ("path" in source ? source.path : fallback);
}

function formatByName(names: string[]): Format | undefined {
  const plain = names.map((name) => name.toLowerCase().replace(/(\.(gz|base|tst))+$/, ""));
  const formats = plain.flatMap((name) => EXTENSIONS[extname(name)] ?? []);
  // CSV is the one that finds either separator.
  return formats[0] === "tsv" && formats[1] === "csv" ? "csv" : formats[0];
}

function* compareBytes(findings: Findings, base: ByteReader, tst: ByteReader): Work {
  const offset = yield* firstUnequalByte(base, tst);
  if (offset === undefined) return;
  const sizes = base.size === tst.size ? "" : `; ${plural(base.size, "byte")} became ${tst.size}`;
  findings.addOther({ kind: "changed", note: `the bytes differ from offset ${offset} on${sizes}` });
}

/** An empty text and a lone line end differ only in the final newline. */
function isBlank(content: ByteReader): boolean {
  return content.size <= 5 && /^\uFEFF?\r?\n?$/.test(content.slice(0, 5).toString());
}

function* comparing(base: Side, tst: Side, options: CompareOptions): Work<Comparison> {
  const [a, b] = [base.content, tst.content];
  const names = options.outputName === undefined ? [a.name, b.name] : [options.outputName];
  const book = new Rulebook(options, names);
  const binary =
    options.format === undefined && [a, b].some((reader) => isBinary(reader.slice(0, SNIFF_BYTES)));
  const format = options.format ?? (binary ? "binary" : (formatByName(names) ?? "text"));
  const identical = a.size === b.size && (yield* firstUnequalByte(a, b)) === undefined;
  const blank = format !== "binary" && options.whitespace !== "exact" && isBlank(a) && isBlank(b);

  const fault = base.fault ?? tst.fault;
  if (fault && !identical) throw fault;

  let findings = new Findings(options);
  try {
    if (book.ignoredBy !== undefined) book.used.add(book.ignoredBy);
    else if (blank || (identical && book.entries.length === 0 && !findings.visited)) {
      // Nothing is left to learn.
    } else if (format === "binary") yield* compareBytes(findings, a, b);
    else if (format === "json") yield* compareJson(findings, book, base, tst);
    else yield* compareByRows(format, findings, book, options, base, tst);
  } catch (error) {
    // A file equals itself, even one that its format cannot read.
    if (!identical || !(error instanceof InputError)) throw error;
    findings = new Findings(options);
  }
  const { same, ...details } = findings.result();
  const usedRules = [...book.used].sort((x, y) => x - y);
  return { same, identical, baseName: a.name, tstName: b.name, format, usedRules, ...details };
}

/** Compares a result with its baseline. Throws an `InputError` where they cannot be judged. */
export async function compare(base: Source, tst: Source, options: CompareOptions = {}): Promise<Comparison> {
  checkSettings(options);
  const asBytes = options.format === "binary";
  const a = await open(base, nameOf(base, "base"), asBytes);
  let b: Side | undefined;
  try {
    b = await open(tst, nameOf(tst, "tst"), asBytes);
    const work = comparing(a, b, options);
    for (let turn = performance.now(); ; ) {
      const { done, value } = work.next();
      if (done) return value;
      if (performance.now() - turn < MILLISECONDS_PER_TURN) continue;
      await setImmediate();
      turn = performance.now();
    }
  } finally {
    a.content.close();
    b?.content.close();
  }
}

/** `compare`, without giving way to other work. */
export function compareSync(base: Source, tst: Source, options: CompareOptions = {}): Comparison {
  checkSettings(options);
  const asBytes = options.format === "binary";
  const a = openNow(base, nameOf(base, "base"), asBytes);
  let b: Side | undefined;
  try {
    b = openNow(tst, nameOf(tst, "tst"), asBytes);
    const work = comparing(a, b, options);
    let step = work.next();
    while (!step.done) step = work.next();
    return step.value;
  } finally {
    a.content.close();
    b?.content.close();
  }
}
