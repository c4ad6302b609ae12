import { isAbsolute, resolve } from "node:path";
import { findProgram } from "../../exec/find-program.ts";
import { type Case, commandsOf } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { kinds } from "../../project/kind.ts";
import { baselinePath } from "../../store/baselines/file.ts";
import { goldFilesOf } from "../../store/baselines/gold.ts";
import { searchedSideFolders } from "../../store/baselines/side-files.ts";
import { orNone } from "../../support/errors.ts";
import { isFile, isFolder } from "../../support/files.ts";
import { findFiles, IN_TOOL_FOLDERS } from "../../support/find-files.ts";
import { withImports } from "../../support/imported-files.ts";
import { fill } from "../../support/placeholders.ts";

export const UNWATCHED = [IN_TOOL_FOLDERS];

/** Finds the files that a case's verdict depends on. Some may not exist yet, such as the baseline of a new case. */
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
    const baselines = (scenario.judgesItself ? [] : this.#variants).flatMap((variant) => {
      const path = baselinePath(scenario, variant);
      const gold = orNone(() => goldFilesOf(testCase, variant)).map((baselineFile) => baselineFile.path);
      return [path, `${path}.gz`, ...searchedSideFolders(path).flatMap((folder) => filesIn(folder)), ...gold];
    });
    const kind = await kinds.load(scenario.kind);
    const input = await this.#once(
      `scenario ${scenario.id}`,
      () => kind.sourcesOf?.(scenario) ?? [scenario.path],
    );
    return [...input, ...orNone(() => declaredFiles(testCase)).map(({ path }) => path), ...baselines];
  }

  /** The engine's program or module, what its commands name, and `engine.files`. */
  async engine(testCase: Case): Promise<string[]> {
    const { root } = this.#project;
    const { engine, name } = testCase.scenario.suite;
    const { env } = testCase.settings;
    const searchPath = env.PATH && fill(env.PATH, testCase.placeholders);
    const named = commandsOf(testCase).flatMap((command) =>
      command.map((word, at) => (at === 0 ? this.#program(word, searchPath) : this.#argument(word))),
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

  withImports(path: string): Promise<string[]> {
    return this.#once(`imports ${path}`, () => withImports(path, this.#project.root));
  }

  #program(word: string, searchPath?: string): Promise<string[]> {
    const { root } = this.#project;
    return this.#once(`program ${JSON.stringify([word, searchPath])}`, () => {
      const path = /[\\/]/.test(word) ? resolve(root, word) : findProgram(word, root, searchPath);
      return path ? this.withImports(path) : [];
    });
  }

  /** Only an absolute path can name a source, since a relative one starts in the case's own folder. */
  #argument(word: string): Promise<string[]> {
    return this.#once(`argument ${word}`, () =>
      isAbsolute(word) && isFile(word) ? this.withImports(resolve(word)) : [],
    );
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
