import { existsSync, lstatSync, renameSync, rmSync, unlinkSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { FileNames } from "./command.ts";
import type { EvaluationPaths, FileLayout } from "./layout.ts";
import type { DriverPlan, DriverStep } from "./plan.ts";
import { prepareFolder } from "./work-directory.ts";

/** The files and the folder of one evaluation or batch, from making them to saving or removing them. */
export class Workspace {
  readonly paths: EvaluationPaths;
  readonly #layout: FileLayout;
  readonly #plan: DriverPlan;
  readonly #tag: number;
  #madeFolder = false;

  constructor(layout: FileLayout, plan: DriverPlan, tag: number) {
    this.paths = layout.pathsFor(tag);
    this.#layout = layout;
    this.#plan = plan;
    this.#tag = tag;
  }

  filesOf({ suffixes }: DriverStep): FileNames {
    const { parameters, results } = this.paths.files;
    return { parameters: parameters + suffixes.parameters, results: results + suffixes.results };
  }

  pathOf(name: string): string {
    return this.#layout.allTemporary ? name : resolve(this.paths.work, name);
  }

  /** A path as the user would type it in the study's folder. */
  show(name: string): string {
    const path = relative(this.#layout.studyFolder, this.pathOf(name));
    return path.startsWith("..") ? this.pathOf(name) : path || ".";
  }

  prepare(parametersOf: (step: DriverStep) => string, keepResults: boolean): void {
    const { hasWorkDirectory, templates } = this.#layout;
    if (hasWorkDirectory && prepareFolder(this.paths.work, templates)) this.#madeFolder = true;
    if (!keepResults) for (const name of this.#names("results")) this.#remove(name);
    for (const step of this.#plan.parameterReaders) {
      const name = this.filesOf(step).parameters;
      // The file may be one of the `link_files`, and writing to the link would change the original.
      if (!this.#layout.allTemporary) this.#remove(name);
      writeFileSync(this.pathOf(name), parametersOf(step));
    }
  }

  /** Whether a driver marked its results as placeholders. The file is removed, so that a retry starts without it. */
  consumePendingFile(): boolean {
    return existsSync(this.paths.pendingFile) && this.#remove(this.paths.pendingFile);
  }

  finish(): void {
    const layout = this.#layout;
    if (layout.allTemporary) return layout.discard([...this.#names("parameters"), ...this.#names("results")]);
    for (const file of ["parameters", "results"] as const) {
      if (layout.savesFiles && !layout.isReused(file)) continue;
      const shared = this.paths.files[file];
      const names = this.#names(file);
      for (const name of names) {
        // With a low tag, the shared file would get the name that one of several drivers uses next.
        const collides = name === shared && this.#tag < names.length;
        if (!layout.savesFiles || collides) this.#remove(name);
        else if (existsSync(this.pathOf(name))) {
          renameSync(this.pathOf(name), this.pathOf(`${shared}.${this.#tag}${name.slice(shared.length)}`));
        }
      }
    }
    if (this.#madeFolder && !layout.savesDirectory) rmSync(this.paths.work, { recursive: true, force: true });
  }

  #names(file: keyof FileNames): string[] {
    return this.#plan.suffixes[file].map((suffix) => this.paths.files[file] + suffix);
  }

  #remove(name: string): boolean {
    const path = this.pathOf(name);
    const present = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    if (present) unlinkSync(path);
    return present;
  }
}
