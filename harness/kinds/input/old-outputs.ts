// Files that fit a case's outputs may be there before the engine starts. Their bytes must not pass for the engine's.

import type { Stats } from "node:fs";
import { existsSync, lstatSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Case } from "../../project/case.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import type { FileStamp } from "../../support/file-stamp.ts";
import { isSameStamp, stampOfFile } from "../../support/file-stamp.ts";
import { isFile, moveFile, remove, staysInside } from "../../support/files.ts";
import { namedInFolder } from "./named-files.ts";
import { expectedFiles, filesInFolder } from "./written-files.ts";

/** Zip archives know no earlier year. */
const LONG_AGO = new Date("1980-01-02T00:00:00Z");

/** What the cases of one run know of the files in their scenarios' folders. */
export interface FolderHistory {
  /** When the run began, by the disk's clock. */
  startNs: bigint;
  /** The paths that an engine is known to write. */
  written: Set<string>;
}

/**
 * Keeps one run of the engine apart from the files that were there before it. An engine may write into such a file
 * without emptying it, so those that earlier runs left in a scenario's own folder are moved out of its way.
 */
export class OldOutputs {
  readonly #testCase: Case;
  readonly #workdir: string;
  readonly #history: FolderHistory;
  readonly #tempPath: () => string;
  /** Left-over files that stay in place, as they may be the user's data. */
  readonly #unexplained = new Map<string, FileStamp | undefined>();
  /** Where each file that was moved away lies now. */
  readonly #movedAway = new Map<string, string>();
  readonly #beforeEngine = new Map<string, FileStamp | undefined>();
  readonly #backdated = new Map<string, Stats>();
  /** When the engine started in the scenario's own folder, by the disk's clock. */
  #engineStartNs?: bigint;

  constructor(testCase: Case, workdir: string, history: FolderHistory, tempPath: () => string) {
    this.#testCase = testCase;
    this.#workdir = workdir;
    this.#history = history;
    this.#tempPath = tempPath;
  }

  /** Moves away what is known to be a left-over output. The user's files, such as inputs and baselines, stay. */
  clear(usersFiles: () => string[]): void {
    const { settings } = this.#testCase;
    if (settings.workdir !== "scenario") return;
    const paths = this.#paths();
    if (paths.size === 0) return;
    const staying = new Set(usersFiles());
    const named = expectedFiles(this.#testCase).map(({ name }) => join(this.#workdir, name));
    for (const path of paths) {
      const stamp = stampOfFile(path);
      if (staying.has(path) || (this.#continuesOthers && this.#isOfThisRun(stamp))) continue;
      // A link may lead the engine to another disk on purpose.
      if (lstatSync(path).isSymbolicLink()) continue;
      if (named.includes(path) || this.#history.written.has(path)) this.#moveAway(path);
      else this.#unexplained.set(path, stamp);
    }
  }

  /** Notes what is there as the engine starts. */
  mark(): void {
    for (const path of this.#paths()) {
      // File times are coarse, so writing to a file that is only moments old might not change its stamp.
      if (this.#isOfThisRun(stampOfFile(path))) {
        this.#backdated.set(path, statSync(path));
        utimesSync(path, LONG_AGO, LONG_AGO);
      }
      this.#beforeEngine.set(path, stampOfFile(path));
    }
    if (this.#testCase.settings.workdir === "scenario") this.#engineStartNs = diskTime(this.#tempPath());
  }

  wasWritten(path: string): boolean {
    const written =
      !isSameStamp(this.#beforeEngine.get(path), stampOfFile(path)) && !this.#leadsToOldFile(path);
    if (written && this.#testCase.settings.workdir === "scenario") this.#history.written.add(path);
    return written;
  }

  /** Whether a file that an index names is there, and is no left-over of an earlier run. It may be an input. */
  mayBring(path: string): boolean {
    if (!isFile(path)) return false;
    // A clean folder has no left-overs.
    if (this.#engineStartNs === undefined) return true;
    const { ctimeNs } = statSync(path, { bigint: true });
    if (ctimeNs >= this.#engineStartNs && this.wasWritten(path)) return true;
    if (this.#continuesOthers && ctimeNs >= this.#history.startNs) return true;
    return declaredFiles(this.#testCase).some((input) => input.path === path);
  }

  get #continuesOthers(): boolean {
    const { group, dependsOn } = this.#testCase.settings;
    return Boolean(group || dependsOn?.length);
  }

  /** Whether the engine wrote into a left-over file that was not known to be an output. The next run will know. */
  get mayHoldOldBytes(): boolean {
    return [...this.#unexplained].some(
      ([path, before]) => stampOfFile(path)?.inode === before?.inode && this.wasWritten(path),
    );
  }

  /** Gives the files that the engine left alone their places and times back. */
  restore(): void {
    for (const [path, { atime, mtime }] of this.#backdated) {
      if (isSameStamp(this.#beforeEngine.get(path), stampOfFile(path))) utimesSync(path, atime, mtime);
    }
    for (const [path, away] of this.#movedAway) {
      if (existsSync(path)) remove(away);
      else moveFile(away, path);
    }
  }

  #paths(): Set<string> {
    const files = expectedFiles(this.#testCase).flatMap((pattern) => filesInFolder(pattern, this.#workdir));
    const named = namedInFolder(this.#testCase, files, this.#workdir).flatMap(({ name }) =>
      staysInside(name) && isFile(join(this.#workdir, name)) ? name : [],
    );
    return new Set([...files, ...named].map((file) => join(this.#workdir, file)));
  }

  /** A new link makes no bytes new: `latest` may lead to the restart file of an earlier run. */
  #leadsToOldFile(path: string): boolean {
    const start = this.#engineStartNs;
    if (start === undefined || !existsSync(path)) return false;
    const link = lstatSync(path, { bigint: true });
    return link.isSymbolicLink() && link.ctimeNs >= start && statSync(path, { bigint: true }).ctimeNs < start;
  }

  #isOfThisRun(stamp?: FileStamp): boolean {
    return stamp !== undefined && stamp.modifiedNs >= this.#history.startNs;
  }

  #moveAway(path: string): void {
    const away = this.#tempPath();
    moveFile(path, away);
    this.#movedAway.set(path, away);
  }
}

function diskTime(freePath: string): bigint {
  writeFileSync(freePath, "");
  const { ctimeNs } = statSync(freePath, { bigint: true });
  remove(freePath);
  return ctimeNs;
}
