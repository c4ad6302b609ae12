import { mkdirSync, mkdtempSync, readdirSync, realpathSync, renameSync, rmSync, unlinkSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import type { Project } from "../project/config/project.ts";
import { hashOfData } from "../support/content.ts";
import { causeOf, codeOf, InputError } from "../support/errors.ts";
import { fileNameFor } from "../support/file-name.ts";

/** One run's private space, so that two runs in a project never judge each other's output. */
export class Workspace {
  readonly folder: string;
  readonly #spares: string[] = [];
  #tempPaths = 0;

  constructor({ state }: Project) {
    const parent = join(state, "work");
    // Machines may share the disk, and a process id means something only on its own.
    const machine = `${hashOfData(hostname()).slice(0, 8)}-`;
    try {
      mkdirSync(parent, { recursive: true });
      for (const name of readdirSync(parent)) {
        if (name.startsWith(machine) && !isRunning(Number.parseInt(name.slice(machine.length), 10))) {
          discard(join(parent, name));
        }
      }
      this.folder = realpathSync(mkdtempSync(join(parent, `${machine}${process.pid}-`)));
    } catch (error) {
      throw new InputError(`cannot write in it: ${causeOf(error)}`, { file: state });
    }
  }

  /** An empty folder. Its last name follows from `key`, so that it is the same in every run. */
  makeFolder(key: string): string {
    const path = join(this.folder, `case-${fileNameFor(key)}`);
    const spare = this.#spares.pop();
    if (spare) renameSync(spare, path);
    else mkdirSync(path, { recursive: true });
    return path;
  }

  /** Takes a folder back. One that holds nothing but `input` serves again, as removing a folder is slow on many disks. */
  takeBack(folder: string, input: string): void {
    try {
      const names = readdirSync(folder).join("/");
      // Windows cannot rename a folder in which some program that the engine left behind still stands.
      if ((names === input || names === "") && process.platform !== "win32") {
        if (names) unlinkSync(join(folder, input));
        this.#spares.push(folder);
        return;
      }
    } catch {
      // The engine made it unfit for another case.
    }
    discard(folder);
  }

  /** A path that nothing uses yet. */
  tempPath(): string {
    return join(this.folder, String(++this.#tempPaths));
  }

  close(): void {
    discard(this.folder);
  }
}

/** Removes a folder if it can. What an engine made undeletable is no reason to fail a run. */
export function discard(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A later run tries again.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
