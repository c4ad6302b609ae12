// Texts of baselines that would otherwise be gone, kept in a folder that no run clears.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Project } from "../../../project/config/project.ts";
import { type Content, chunksOf, hashOf, hashOfData } from "../../../support/content.ts";
import { isFile, linkOrCopy, relativePath, remove } from "../../../support/files.ts";
import { findFiles } from "../../../support/find-files.ts";
import { replaceFileInChunks } from "../../../support/replace-file.ts";
import type { BaselineSnapshot } from "./snapshots.ts";

/** The private folder of one run, which is there for as long as that run lives. */
export interface RunFolder {
  folder: string;
  tempPath(): string;
}

/** Beside each spare copy, a file of this ending holds the path of its baseline. */
const PATH_ENDING = ".path";

export class Rescue {
  readonly #project: Project;
  readonly #run: RunFolder;
  /** Holds a folder of spare copies for each run, named like the run's own. */
  readonly #spares: string;
  readonly #spared = new WeakSet<BaselineSnapshot>();

  constructor(project: Project, run: RunFolder) {
    this.#project = project;
    this.#run = run;
    this.#spares = join(project.state, "spare");
  }

  /** Keeps a text of the baseline at `path` for good, and gives its place for a message. */
  async keep(content: Content, path: string): Promise<string> {
    const { root, state } = this.#project;
    const target = join(state, "rescued", `${(await hashOf(content)).slice(0, 12)}-${basename(path)}`);
    mkdirSync(dirname(target), { recursive: true });
    await replaceFileInChunks(target, chunksOf(content), { tempPath: this.#run.tempPath() });
    return relativePath(root, target);
  }

  /** Puts a snapshot on the disk, in case this run is killed before it can undo what an engine did. */
  spare(snapshot: BaselineSnapshot): void {
    const { path, copy } = snapshot;
    if (!copy || this.#spared.has(snapshot)) return;
    this.#spared.add(snapshot);
    const target = join(this.#spares, basename(this.#run.folder), hashOfData(path));
    mkdirSync(dirname(target), { recursive: true });
    remove(target);
    if ("bytes" in copy) writeFileSync(target, copy.bytes);
    else linkOrCopy(copy.path, target);
    writeFileSync(target + PATH_ENDING, relativePath(this.#project.root, path));
  }

  /** Drops this run's spare copies, and those of killed runs. Gives a warning for each of the latter that it rescues. */
  async clearSpares(): Promise<string[]> {
    const warnings: string[] = [];
    if (!existsSync(this.#spares)) return warnings;
    for (const name of findFiles(this.#spares, "*", { only: "folders" })) {
      const folder = join(this.#spares, name);
      const isOwn = name === basename(this.#run.folder);
      if (!isOwn && existsSync(join(dirname(this.#run.folder), name))) continue;
      if (!isOwn) warnings.push(...(await this.#rescueChanged(folder)));
      rmSync(folder, { recursive: true, force: true });
    }
    return warnings;
  }

  /** The user may have made the change since, so nothing is put back. */
  async #rescueChanged(folder: string): Promise<string[]> {
    const warnings: string[] = [];
    for (const name of findFiles(folder, `*${PATH_ENDING}`)) {
      const file = readFileSync(join(folder, name), "utf8");
      const path = join(this.#project.root, file);
      const copy = { path: join(folder, basename(name, PATH_ENDING)) };
      if (!isFile(copy.path) || (isFile(path) && (await hashOf({ path })) === (await hashOf(copy)))) continue;
      const kept = await this.keep(copy, path);
      warnings.push(
        `${file} has changed since a run that was killed, maybe by its engine; the old text is in ${kept}`,
      );
    }
    return warnings;
  }
}
