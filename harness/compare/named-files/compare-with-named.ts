// `compare` and `compareSync` as users have them: an index such as a .pvd brings the files that it names.
import { isAbsolute, posix } from "node:path";
import { isFile } from "../../support/files.ts";
import { realPath } from "../../support/links.ts";
import * as alone from "../compare.ts";
import { summarizeComparison } from "../report/describe.ts";
import { Rulebook } from "../rules/rulebook.ts";
import { isIndexName } from "../trees/names.ts";
import type { CompareOptions, Comparison, Difference, NamedFile, Source } from "../types.ts";
import { withPiecesJoined } from "./join-pieces.ts";
import { namesIn, pathNamed } from "./names-in.ts";

/** Compares a result with its baseline. Throws an `InputError` where they cannot be judged. */
export async function compare(
  baseline: Source,
  result: Source,
  options: CompareOptions = {},
): Promise<Comparison> {
  const [base, tst] = [withPiecesJoined(baseline, options), withPiecesJoined(result, options)];
  const index = await alone.compare(base, tst, options);
  const files: NamedFile[] = [];
  for (const pair of namedPairs(base, tst, options)) {
    const { sides, name } = pair;
    files.push(
      sides
        ? { name, ...pair.file, comparison: await alone.compareSeries(...sides, optionsFor(name, options)) }
        : { name, ...pair.file },
    );
  }
  return withFiles(index, files, options);
}

/** `compare`, without giving way to other work. */
export function compareSync(baseline: Source, result: Source, options: CompareOptions = {}): Comparison {
  const [base, tst] = [withPiecesJoined(baseline, options), withPiecesJoined(result, options)];
  const index = alone.compareSync(base, tst, options);
  const files = [...namedPairs(base, tst, options)].map(({ name, sides, file }) => ({
    name,
    ...file,
    ...(sides && { comparison: alone.compareSeriesSync(...sides, optionsFor(name, options)) }),
  }));
  return withFiles(index, files, options);
}

/** Each file is read in its own format. */
const optionsFor = (name: string, options: CompareOptions): CompareOptions => ({
  ...options,
  format: undefined,
  outputName: name,
});

/** Whether these settings leave an index an index. */
export const followsNames = ({ format }: Pick<CompareOptions, "format">): boolean =>
  format === undefined || format === "xml";

interface Pair {
  name: string;
  /** Absent where there is nothing to compare. */
  sides?: [Source, Source];
  file?: Pick<NamedFile, "missing" | "isShared" | "ignoredBy">;
}

function* namedPairs(base: Source, tst: Source, options: CompareOptions): Generator<Pair> {
  if (!("path" in base && "path" in tst && followsNames(options))) return;
  const names =
    options.outputName === undefined ? [base.name ?? base.path, tst.name ?? tst.path] : [options.outputName];
  // A pipe has been read already.
  if (!names.some(isIndexName) || !isFile(base.path) || !isFile(tst.path)) return;
  const seen = new Set([`${realPath(base.path)}\0${realPath(tst.path)}`]);
  const isOneIndex = realPath(base.path) === realPath(tst.path);
  const indexes = [{ folder: ".", paths: [base.path, tst.path] as const }];
  for (const { folder, paths } of indexes) {
    for (const [baseName, tstName] of paired(namesIn(paths[0]), namesIn(paths[1]))) {
      const name = isAbsolute(tstName) ? tstName : posix.join(folder, tstName);
      const [a, b] = [pathNamed(paths[0], baseName), pathNamed(paths[1], tstName)];
      const [realA, realB] = [realPath(a), realPath(b)];
      if (seen.has(`${realA}\0${realB}`)) continue;
      seen.add(`${realA}\0${realB}`);
      const { ignoredBy } = new Rulebook(options, [name]);
      const missing = [...new Set([a, b])].filter((path) => !isFile(path));
      if (ignoredBy !== undefined) yield { name, file: { ignoredBy } };
      else if (missing.length > 0) yield { name, file: { missing } };
      else {
        const sideAt = (path: string) => withPiecesJoined({ path }, optionsFor(name, options));
        const sides: [Source, Source] = [sideAt(a), sideAt(b)];
        yield {
          name,
          sides,
          file: realA === realB && !isOneIndex ? { isShared: true } : {},
        };
        if (isIndexName(name) && sides.every((side) => "path" in side))
          indexes.push({ folder: posix.dirname(name), paths: [a, b] });
      }
    }
  }
}

/** By name, and the rest in order if they are equally many. A name that is left over is a difference of the index. */
function paired(base: string[], tst: string[]): [string, string][] {
  const [inBase, inTst] = [new Set(base), new Set(tst)];
  const [onlyBase, onlyTst] = [
    base.filter((name) => !inTst.has(name)),
    tst.filter((name) => !inBase.has(name)),
  ];
  const renamed = new Map(
    onlyBase.length === onlyTst.length ? onlyBase.map((name, at) => [name, onlyTst[at]]) : [],
  );
  return base.flatMap((name): [string, string][] => {
    const partner = inTst.has(name) ? name : renamed.get(name);
    return partner === undefined ? [] : [[name, partner]];
  });
}

/** The index's comparison, made to speak for its files too. Each that differs is one more difference. */
function withFiles(
  index: Comparison,
  files: NamedFile[],
  { maxDifferences = 20 }: CompareOptions,
): Comparison {
  if (files.length === 0) return index;
  const all = [index, ...files.flatMap(({ comparison }) => comparison ?? [])];
  const failing = all.filter(({ same }) => !same);
  const isComplete = files.every(({ missing }) => !missing);
  const differences = files.flatMap(({ name, missing, comparison }): Difference[] => {
    const note = missing
      ? `it names ${name}, and there is no ${missing.join(" and no ")}`
      : comparison && !comparison.same && `${name}: ${summarizeComparison(comparison)}`;
    return note ? [{ kind: "changed", values: [], note }] : [];
  });
  const total = (of: (comparison: Comparison) => number) => all.reduce((sum, each) => sum + of(each), 0);
  const largest = (of: (comparison: Comparison) => number) =>
    all.reduce((most, each) => Math.max(most, of(each)), 0);
  const usedRules = [
    ...all.flatMap((each) => each.usedRules),
    ...files.flatMap(({ ignoredBy }) => ignoredBy ?? []),
  ];
  const { wouldPass: _own, wouldPassWithIntegers: _withIntegers, ...rest } = index;
  const same = isComplete && failing.length === 0;
  return {
    ...rest,
    same,
    identical:
      isComplete && all.every(({ identical }) => identical) && files.every(({ comparison }) => comparison),
    usedRules: [...new Set(usedRules)].sort((x, y) => x - y),
    differences: [...index.differences, ...differences].slice(0, maxDifferences),
    ...(index.differences.length >= maxDifferences &&
      differences[0] && { notable: [...(index.notable ?? []), differences[0]] }),
    counts: { ...index.counts, changed: index.counts.changed + differences.length },
    values: {
      compared: total(({ values }) => values.compared),
      differing: total(({ values }) => values.differing),
      ignored: total(({ values }) => values.ignored ?? 0),
    },
    onlyNumbers: isComplete && all.every(({ onlyNumbers }) => onlyNumbers),
    largestShare: largest(({ largestShare }) => largestShare),
    largestRelError: largest(({ largestRelError }) => largestRelError),
    largestAbsError: largest(({ largestAbsError }) => largestAbsError),
    ...(!same && {
      wouldPass: isComplete ? failing.map(({ wouldPass }) => wouldPass).reduce(widerOf) : null,
    }),
    files,
  };
}

function widerOf(a: Comparison["wouldPass"], b: Comparison["wouldPass"]): Comparison["wouldPass"] {
  if (!a || !b) return null;
  return {
    rel: Math.max(a.rel, b.rel),
    abs: Math.max(a.abs, b.abs),
    raisedRel: Math.max(a.raisedRel, b.raisedRel),
  };
}
