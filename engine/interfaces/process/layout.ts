import { existsSync, mkdtempSync, rmSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, normalize, resolve, sep } from "node:path";
import type { Entry } from "../../input/entry.ts";
import type { InterfaceSetup } from "../interface.ts";
import { concurrencyOf } from "../schedule.ts";
import type { FileNames } from "./command.ts";
import { expandWildcards, type Templates } from "./work-directory.ts";

/** Where one evaluation or batch runs, and what its files are called there. */
export interface EvaluationPaths {
  work: string;
  files: FileNames;
  /** A driver creates this file to say that its results are placeholders. */
  pendingFile: string;
}

const MAX_DISCARDED = 256;

export function leavesFolder(name: string): boolean {
  return isAbsolute(name) || normalize(name).startsWith(`..${sep}`);
}

/** Turns the file and folder keywords of `fork` or `system` into names. */
export class FileLayout {
  readonly studyFolder: string;
  readonly hasWorkDirectory: boolean;
  readonly savesFiles: boolean;
  readonly savesDirectory: boolean;
  readonly templates: Templates;
  /** Whether all files are temporary ones, so that nobody sees when they are made and removed. */
  readonly allTemporary: boolean;
  readonly #discarded: string[] = [];
  readonly #named: Record<keyof FileNames | "work", string | undefined>;
  readonly #tagsFiles: boolean;
  readonly #tagsDirectory: boolean;
  #temporary: string | undefined;
  #pathsMade = 0;

  constructor(entry: Entry, { study, block, overlapping }: InterfaceSetup) {
    const directory = entry.find("work_directory");
    const [parameters, results] = [entry.find("parameters_file"), entry.find("results_file")];
    for (const name of [parameters, results, directory?.find("named")]) {
      if (name?.string === "") throw name.error(`"${name.name}" must not be empty`);
    }
    if (parameters && results && normalize(parameters.string) === normalize(results.string)) {
      throw results.error('"results_file" must differ from "parameters_file"');
    }
    this.studyFolder = study.cwd;
    this.hasWorkDirectory = directory !== undefined;
    this.savesFiles = entry.has("file_save");
    this.allTemporary = !directory && !parameters && !results && !this.savesFiles;
    this.savesDirectory = directory?.has("directory_save") ?? false;
    this.#named = {
      parameters: parameters?.string,
      results: results?.string,
      work: directory?.find("named")?.string,
    };

    const atOnce = !block.has("batch") && (overlapping || concurrencyOf(block) > 1);
    const tagged = (parent: Entry | undefined, tag: string, needed: boolean): boolean => {
      if (!parent) return false;
      if (parent.has(tag)) return true;
      if (needed) study.notice(parent, `"${tag}" is turned on, because evaluations run at the same time`);
      return needed;
    };
    this.#tagsDirectory = tagged(directory, "directory_tag", atOnce && this.#named.work !== undefined);
    this.#tagsFiles = tagged(
      entry,
      "file_tag",
      atOnce && (this.#isShared("parameters") || this.#isShared("results")),
    );
    if (directory && this.savesFiles && !this.savesDirectory) {
      study.notice(
        entry.get("file_save"),
        'files in a work directory go with it, unless "directory_save" is given',
      );
    }

    // Expanded once, or `*` would go on to match the work directories themselves.
    const sources = (list: Entry | undefined): string[] =>
      list?.strings.flatMap((pattern) => {
        const paths = expandWildcards(pattern, this.studyFolder);
        if (paths.length === 0) study.notice(list, `"${pattern}" matches nothing, and is skipped`);
        return paths;
      }) ?? [];
    this.templates = {
      link: sources(directory?.find("link_files")),
      copy: sources(directory?.find("copy_files")),
      replace: directory?.has("replace") ?? false,
    };
  }

  /** Whether every evaluation would use the same path for this file, were it not tagged. */
  #isShared(file: keyof FileNames): boolean {
    const name = this.#named[file];
    if (name === undefined) return false;
    const ownFolder = this.hasWorkDirectory && (this.#tagsDirectory || this.#named.work === undefined);
    return !ownFolder || leavesFolder(name);
  }

  /** Whether the next evaluation uses this file's path again. */
  isReused(file: keyof FileNames): boolean {
    return !this.#tagsFiles && this.#isShared(file);
  }

  pathsFor(tag: number): EvaluationPaths {
    this.#temporary ??= mkdtempSync(join(resolve(tmpdir()), "basecheck-"));
    const temporary = this.#temporary;
    this.#pathsMade++;
    // The folder's random ending keeps these names apart from old ones in a work directory.
    const unique = `${temporary.slice(-6)}${this.#pathsMade}`;
    const file = (name: string | undefined, stem: string): string => {
      const base = name ?? (this.hasWorkDirectory ? stem + unique : temporary + sep + stem + unique);
      return this.#tagsFiles ? `${base}.${tag}` : base;
    };
    const folder = (): string => {
      const base = resolve(this.studyFolder, this.#named.work ?? join(temporary, `dakota_work_${unique}`));
      return this.#tagsDirectory ? `${base}.${tag}` : base;
    };
    return {
      work: this.hasWorkDirectory ? folder() : this.studyFolder,
      files: {
        parameters: file(this.#named.parameters, "dakota_params_"),
        results: file(this.#named.results, "dakota_results_"),
      },
      pendingFile: `${temporary}${sep}pending_${unique}`,
    };
  }

  /** Leaves temporary files for `removeDiscarded`, so that the next driver need not wait for their removal. */
  discard(paths: Iterable<string>): void {
    this.#discarded.push(...paths);
    if (this.#discarded.length > MAX_DISCARDED) this.removeDiscarded();
  }

  removeDiscarded(): void {
    for (const path of this.#discarded.splice(0)) if (existsSync(path)) unlinkSync(path);
  }

  /** Removes the temporary folder. Returns its path instead, if it holds files that the user asked to save. */
  close(failed: boolean): string | undefined {
    if (!this.#temporary) return undefined;
    this.removeDiscarded();
    const { parameters, results, work } = this.#named;
    const used = this.hasWorkDirectory
      ? work === undefined
      : parameters === undefined || results === undefined;
    const saved = this.hasWorkDirectory ? this.savesDirectory : this.savesFiles;
    if (used && saved) return this.#temporary;
    if (!used || !failed) rmSync(this.#temporary, { recursive: true, force: true });
    return undefined;
  }
}
