import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { isAbsolute, posix, resolve } from "node:path";
import { findProgram } from "../../exec/find-program.ts";
import { type Case, caseId } from "../../project/case.ts";
import type { Layer } from "../../project/config/settings.ts";
import { type Fingerprint, portableJson } from "../../project/fingerprint.ts";
import type { DeclaredCase, Kind, Preset, ScenarioFile } from "../../project/kind.ts";
import { isNegated, namesCases } from "../../project/override-match.ts";
import type { Warn } from "../../project/warnings/warning.ts";
import { hashOfData } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { stampOfFile } from "../../support/file-stamp.ts";
import { isFile, staysInside } from "../../support/files.ts";
import { literalGlob } from "../../support/find-files.ts";
import { wildcard } from "../../support/wildcard.ts";
import type { Framework, ListedTest } from "./framework.ts";
import { casesOf } from "./listing.ts";

const SETTINGS: (keyof Layer)[] = [
  "tags",
  "hidden",
  "skip",
  "xfail",
  "mayfail",
  "requires",
  "args",
  "wrapper",
  "env",
  "files",
  "timeout",
  "idleTimeout",
  "maxOutput",
  "maxCpu",
  "maxMemory",
  "group",
  "dependsOn",
  "slots",
  "locks",
  "workdir",
];
const LIBRARY = /\.(so(\.\d+)*|dylib|dll)$/i;

/** A program that is built with a C++ test framework. Each of its tests is a case. */
export function compiledKind(framework: Framework): Kind<ListedTest> {
  /** The C++ files of each program's tests. */
  const sources = new Map<string, string[]>();
  return {
    traits: {
      asksPrograms: true,
      judgesItself: true,
      runsInBatches: true,
      readsUndeclaredFiles: true,
      hasSections: framework.hasSections,
    },
    // Any other ending is part of the name, as in `mesh.test`.
    ending: /(\.exe)?$/i,
    configure,
    // A glob such as `tests/*` also finds what a build leaves beside the programs.
    belongsTo: (_suite, path) =>
      findProgram(path, "") ? !LIBRARY.test(path) : !/\.\w+$|[\\/]Makefile$/.test(path),
    async declare(files, warn) {
      const declared: DeclaredCase<ListedTest>[][] = [];
      const waiting = files.entries();
      const askInTurn = async () => {
        for (const [index, file] of waiting) {
          const cases = await casesOf(file, framework);
          if (cases.length === 0) warn("it has no tests", { file: file.file });
          const names = new Set(cases.flatMap((testCase) => testCase.file ?? []));
          sources.set(
            file.path,
            [...names].map((name) => resolve(file.suite.projectRoot, name)),
          );
          declared[index] = cases;
        }
      };
      await Promise.all(Array.from({ length: availableParallelism() }, askInTurn));
      checkCaseOverrides(files, declared, warn);
      return declared;
    },
    ignores: (key) => !SETTINGS.includes(key),
    fingerprint: async (testCase) => fingerprinter()(testCase),
    sourcesOf: async ({ path }) => [path, ...(sources.get(path) ?? [])],
  };
}

function checkCaseOverrides(files: ScenarioFile[], declared: DeclaredCase[][], warn: Warn): void {
  for (const suite of new Set(files.map((file) => file.suite))) {
    const idsOf = (file: ScenarioFile, index: number) =>
      file.suite === suite ? (declared[index] ?? []).map(({ name }) => caseId(file.id, name)) : [];
    for (const { match, place } of suite.overrides) {
      for (const pattern of match.filter(namesCases)) {
        const regex = wildcard(pattern);
        if (!files.flatMap(idsOf).some((id) => regex.test(id)))
          warn(`the override "${pattern}" matches no case of suite "${suite.name}"`, place);
      }
    }
  }
}

const configure: NonNullable<Kind["configure"]> = (config, _projectRoot, placeOf): Preset => {
  const unfit = (["engine", "baselines", "cases"] as const).find((key) => config[key] !== undefined);
  if (unfit) throw new InputError(`a suite of compiled tests takes no "${unfit}"`, placeOf(unfit));
  if (!config.include) throw new InputError('"include" must name the test programs', placeOf("include"));
  const { root = "." } = config;
  const fromRoot = (globs: string | string[] = []) => [globs].flat().map((glob) => belowRoot(glob, root));
  return {
    config: { ...config, root, include: fromRoot(config.include), exclude: fromRoot(config.exclude) },
  };
};

/** A glob starts at the root. One that names the root first, as those of other suites do, means the same. */
function belowRoot(glob: string, root: string): string {
  if (isNegated(glob)) return `!${belowRoot(glob.slice(1), root)}`;
  const folder = posix.join(root, "/");
  const isWhole = folder === "./" || isAbsolute(glob) || posix.normalize(glob).startsWith(folder);
  return isWhole ? glob : literalGlob(folder) + glob;
}

/**
 * Gives fingerprints, and reads each file once. Two builds of one source differ, and shards may each make their own.
 * So a case is known by its C++ file, and only `inputs` tells of the program.
 */
export function fingerprinter(): (testCase: Case) => Fingerprint {
  const hashes = new Map<string, string>();
  const once = (key: string, contentOf: () => string | Buffer) =>
    hashes.get(key) ?? (hashes.set(key, hashOfData(contentOf())).get(key) as string);
  return ({ scenario, file = "", settings }) => {
    const source = resolve(scenario.suite.projectRoot, file);
    const json = portableJson(settings, scenario);
    return {
      scenario: once(source, () => (staysInside(file) && isFile(source) ? readFileSync(source) : "")),
      settings: once(json, () => json),
      inputs: once(scenario.path, () => {
        const stamp = stampOfFile(scenario.path);
        return `${stamp?.size} ${stamp?.modifiedNs}`;
      }),
    };
  };
}
