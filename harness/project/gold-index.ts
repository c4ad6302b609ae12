// From a path back to the outputs whose `baseline` setting names it.

import { dirname, join, posix, sep } from "node:path";
import { isIndexName } from "../compare/trees/names.ts";
import { isFolder, relativePath } from "../support/files.ts";
import { findFiles, hasWildcards } from "../support/find-files.ts";
import { groupBy } from "../support/group-by.ts";
import type { Case } from "./case.ts";
import { goldPathOf, namedByGold } from "./named-outputs.ts";
import { type DeclaredOutput, declarationOf, isBrought, isStream, OUTPUT_NAME } from "./outputs.ts";

interface Entry {
  testCase: Case;
  declared: DeclaredOutput;
  template: string;
}

type GoldOutput = { testCase: Case; output: string };

/** Many cases may cover the same folder with a glob, so the pairs of a case and a file are never all listed. */
export class GoldIndex {
  /** Keyed by the text that all their paths start with. */
  readonly #entries = new Map<string, Entry[]>();
  readonly #startLengths = new Set<number>();
  readonly #cases: Case[];
  readonly #place?: (template: string, testCase: Case) => string;
  #brought?: Map<string, GoldOutput[]>;

  /** `place` may move each template, as a variant does. */
  constructor(cases: Case[], place?: (template: string, testCase: Case) => string) {
    this.#cases = cases;
    this.#place = place;
    for (const testCase of cases) {
      for (const declared of testCase.outputs) {
        if (declared.baseline === undefined) continue;
        const entry = {
          testCase,
          declared,
          template: place?.(declared.baseline, testCase) ?? declared.baseline,
        };
        const start = startOf(entry);
        const entries = this.#entries.get(start) ?? [];
        entries.push(entry);
        this.#entries.set(start, entries);
        this.#startLengths.add(start.length);
      }
    }
  }

  /** Each case that has a baseline at this path, with the name of the output. The file need not exist. */
  *outputsAt(path: string): Generator<GoldOutput> {
    yield* this.#listedAt(path);
    yield* this.#broughtFiles().get(path) ?? [];
  }

  /** The gold files that gold indexes name. Under a variant, the common indexes count too. */
  #broughtFiles(): Map<string, GoldOutput[]> {
    if (this.#brought) return this.#brought;
    this.#brought = new Map();
    const cases = this.#cases.filter(({ outputs }) =>
      outputs.some(({ name, baseline }) => baseline && isIndexName(name)),
    );
    const layers = [new GoldIndex(cases), ...(this.#place ? [new GoldIndex(cases, this.#place)] : [])];
    const indexes = layers.flatMap((layer) =>
      layer.#listedPaths().flatMap((path) => [...layer.#listedAt(path)]),
    );
    for (const [testCase, found] of groupBy(indexes, (index) => index.testCase)) {
      const pathsOf = (index: string) => layers.flatMap((layer) => layer.#pathOf(testCase, index) ?? []);
      for (const output of namedByGold(
        testCase,
        found.map((index) => index.output),
        pathsOf,
      )) {
        const path = this.#pathOf(testCase, output);
        if (path) this.#brought.set(path, [...(this.#brought.get(path) ?? []), { testCase, output }]);
      }
    }
    return this.#brought;
  }

  #pathOf(testCase: Case, output: string): string | undefined {
    const declared = declarationOf(testCase, output);
    if (declared?.baseline === undefined) return undefined;
    return goldPathOf(
      testCase,
      declared,
      this.#place?.(declared.baseline, testCase) ?? declared.baseline,
      output,
    );
  }

  *#listedAt(path: string): Generator<GoldOutput> {
    for (const length of this.#startLengths) {
      if (length > path.length) continue;
      for (const entry of this.#entries.get(path.slice(0, length)) ?? []) {
        const { testCase, declared } = entry;
        const output = outputAt(path, entry);
        if (
          output !== undefined &&
          declarationOf(testCase, output) === declared &&
          !isBrought(testCase, output)
        )
          yield { testCase, output };
      }
    }
  }

  names(path: string): boolean {
    return !this.outputsAt(path).next().done;
  }

  paths(): string[] {
    return [...new Set([...this.#listedPaths(), ...this.#broughtFiles().keys()])];
  }

  /** The paths that are named outright, and the files that a folder or a glob covers. Each folder is searched once. */
  #listedPaths(): string[] {
    const paths = new Set<string>();
    const searches = new Map<string, string>();
    for (const [start, entries] of this.#entries) {
      for (const { declared, template } of entries) {
        if (!hasWildcards(declared.glob)) paths.add(join(withName(template, declared.name)));
        if (isStream(declared.name)) continue;
        if (!hasWildcards(declared.glob)) {
          if (isFolder(start)) searches.set(start, "**");
          continue;
        }
        // With a letter added, a start that ends in a separator is itself the folder.
        const folder = template.includes(OUTPUT_NAME) ? dirname(`${start}x`) : template;
        const isDeep = /\/|\*\*/.test(declared.glob) || template.split(OUTPUT_NAME)[1]?.includes(sep);
        if (isDeep || !searches.has(folder)) searches.set(folder, isDeep ? "**" : "*");
      }
    }
    for (const [folder, glob] of searches) {
      for (const file of findFiles(folder, glob, { skipUnreadable: true })) {
        const path = join(folder, file);
        for (const plain of [path, path.replace(/\.gz$/, "")])
          if (!this.#listedAt(plain).next().done) paths.add(plain);
      }
    }
    return [...paths];
  }
}

const withName = (template: string, name: string): string => template.replaceAll(OUTPUT_NAME, () => name);

/** The text that the paths of all the entry's baselines start with. */
function startOf({ declared: { name, glob }, template }: Entry): string {
  const [before = "", after] = template.split(OUTPUT_NAME);
  if (after === undefined || name === ".") return before;
  const literal = hasWildcards(glob) ? (/^[^*?[{(!+@\\]*/.exec(glob)?.[0] ?? "") : name;
  return before + literal.replace(/^\.\//, "").replaceAll("/", sep);
}

/** The name that an output would need in order to have its baseline at the path. */
function outputAt(path: string, { declared: { name }, template }: Entry): string | undefined {
  if (path === join(withName(template, name))) return name;
  if (isStream(name)) return undefined;
  const [before = "", ...after] = template.split(OUTPUT_NAME);
  if (after.length === 0)
    return path.startsWith(template + sep) ? posix.join(name, relativePath(template, path)) : undefined;
  // The template may have the name several times, and each takes the same share of what is left.
  const length = (path.length - before.length - after.join("").length) / after.length;
  const middle = path.slice(before.length, before.length + length);
  return middle !== "" && withName(template, middle) === path ? middle.replaceAll(sep, "/") : undefined;
}
