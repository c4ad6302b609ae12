import { extname, resolve } from "node:path";
import { type BuildFailure, build } from "esbuild";
import { findProgram } from "../../exec/process.ts";
import { type Case, placeholdersOf } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { baselinePath } from "../../store/baselines/file.ts";
import { goldFilesOf } from "../../store/baselines/gold.ts";
import { sideFolder } from "../../store/baselines/read.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { isFile, isFolder } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { fill } from "../../support/placeholders.ts";

export const UNWATCHED = ["**/{node_modules,.git,.basecheck}/**"];

/** Finds the files that a case's verdict rests on. Some may not exist yet, such as the baseline of a new case. */
export class Sources {
  readonly #project: Project;
  readonly #variants: (string | undefined)[];
  readonly #known = new Map<string, Promise<string[]>>();

  constructor(project: Project, variant?: string) {
    this.#project = project;
    this.#variants = [...new Set([undefined, variant])];
  }

  /** The scenario, its files and its baselines. */
  async own(testCase: Case): Promise<string[]> {
    const { scenario } = testCase;
    const project = this.#project;
    const baselines = this.#variants.flatMap((variant) => {
      const path = baselinePath(scenario, variant);
      const gold = orNone(() => goldFilesOf(testCase, project, variant)).map(
        (baselineFile) => baselineFile.path,
      );
      return [path, `${path}.gz`, ...filesIn(sideFolder(path)), ...gold];
    });
    const input = scenario.isCode ? await this.withImports(scenario.path) : [scenario.path];
    return [
      ...input,
      ...orNone(() => declaredFiles(testCase, project)).map(({ path }) => path),
      ...baselines,
    ];
  }

  /** The engine's program or module, what its commands name, and `engine.files`. */
  async engine(testCase: Case): Promise<string[]> {
    const { root } = this.#project;
    const { engine, name } = testCase.scenario.suite;
    const { args, wrapper = [], before = [], after = [], env } = testCase.settings;
    const main =
      engine === "study" ? [] : "command" in engine ? engine.command : [resolve(root, engine.module)];
    const placeholders = placeholdersOf(testCase, this.#project);
    const searchPath = env.PATH && fill(env.PATH, placeholders);
    const named = [[...main, ...args], wrapper, ...before, ...after].flatMap((command) =>
      command.map((word, at) => {
        const filled = fill(word, placeholders);
        return this.#once(JSON.stringify([filled, at > 0 || searchPath]), () => {
          const isPath =
            at === 0 ? /[\\/]/.test(filled) : resolve(filled).length <= filled.length && isFile(filled);
          const path = isPath ? resolve(root, filled) : at === 0 && findProgram(filled, root, searchPath);
          return path ? this.withImports(path) : [];
        });
      }),
    );
    const listed = this.#once(`suite ${name}`, () =>
      (engine === "study" ? [] : (engine.files ?? [])).flatMap((pattern) => {
        const exact = resolve(root, pattern);
        if (isFolder(exact)) return filesIn(exact);
        return [exact, ...findFiles(root, pattern, { absolute: true, ignore: UNWATCHED })];
      }),
    );
    return (await Promise.all([...named, listed])).flat();
  }

  /** A file and, if it is a script, all that it imports other than packages. */
  withImports(path: string): Promise<string[]> {
    return this.#once(`imports ${path}`, async () => {
      if (!/^\.[cm]?[jt]s$/.test(extname(path))) return [path];
      const { root } = this.#project;
      const how = {
        bundle: true,
        write: false,
        metafile: true,
        packages: "external",
        platform: "node",
      } as const;
      const found = await build({
        ...how,
        entryPoints: [path],
        absWorkingDir: root,
        format: "esm",
        logLevel: "silent",
      }).then(
        ({ metafile }) => Object.keys(metafile.inputs),
        // The files that are broken are the ones to be edited next.
        ({ errors = [] }: Partial<BuildFailure>) => errors.flatMap(({ location }) => location?.file ?? []),
      );
      return [path, ...found.map((file) => resolve(root, file))];
    });
  }

  #once(key: string, find: () => string[] | Promise<string[]>): Promise<string[]> {
    const found = this.#known.get(key) ?? Promise.resolve(find());
    this.#known.set(key, found);
    return found;
  }
}

function filesIn(folder: string): string[] {
  return isFolder(folder) ? findFiles(folder, "**", { absolute: true, ignore: UNWATCHED }) : [];
}

/** The case itself reports a file that cannot be found. */
function orNone<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch (error) {
    if (error instanceof CaseError || error instanceof InputError) return [];
    throw error;
  }
}
