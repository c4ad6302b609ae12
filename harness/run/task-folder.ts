import { constants, cpSync, lstatSync } from "node:fs";
import { discard, type Workspace } from "../exec/workspace.ts";
import type { Case } from "../project/case.ts";
import { remove } from "../support/files.ts";
import type { Task } from "./plan.ts";

const COPY = { recursive: true, verbatimSymlinks: true, mode: constants.COPYFILE_FICLONE };

/** Whether a case carries on with other cases' files in the user's own folder, which we must not wind back. */
export function cannotRunAgain({ settings: { workdir, group, dependsOn } }: Case): boolean {
  return workdir === "scenario" && Boolean(group || dependsOn?.length);
}

/** The folder that a task's cases run in. A group shares one, and a single case gets a new one each time it asks. */
export class TaskFolder {
  /** Unset until a case has asked for it. */
  path?: string;
  readonly #task: Task;
  readonly #workspace: Workspace;
  readonly #handedOn: string[];

  /** `handedOn` has the folders of the tasks that this one depends on. */
  constructor(task: Task, workspace: Workspace, handedOn: string[]) {
    this.#task = task;
    this.#workspace = workspace;
    this.#handedOn = handedOn;
  }

  get isShared(): boolean {
    return this.#task.cases.length > 1;
  }

  make(): string {
    if (this.path && this.isShared) return this.path;
    if (this.path) discard(this.path);
    this.path = this.#workspace.makeFolder(this.#task.key);
    for (const from of this.#handedOn) cpSync(from, this.path, COPY);
    return this.path;
  }

  /** For a case that may run several times: `startAttempt` puts a shared folder back as the first attempt found it. */
  attempts(): { startAttempt(): void; close(): void } {
    const { path: original } = this;
    const copy = this.#workspace.tempPath();
    let isSaved = false;
    return {
      startAttempt: () => {
        if (!this.isShared || !this.path) return;
        if (original && !isSaved) {
          copyWithTimes(original, copy);
          isSaved = true;
          return;
        }
        remove(this.path);
        this.path = original;
        if (original) copyWithTimes(copy, original);
      },
      close: () => discard(copy),
    };
  }
}

/** An engine may take the newest restart file. Pipes and sockets cannot be copied, and hold no data. */
function copyWithTimes(from: string, to: string): void {
  const filter = (path: string) => {
    const stat = lstatSync(path);
    return !stat.isFIFO() && !stat.isSocket();
  };
  cpSync(from, to, { ...COPY, preserveTimestamps: true, filter });
}
