import { type ChildProcess, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { type Folders, quote, searchPath } from "./command.ts";

/** Runs one program at a time. It exits when its stdin closes, so if the study dies it ends with the running driver. */
export class Shell {
  readonly child: ChildProcess;
  #waiting: { resolve(status: number): void; reject(error: Error): void } | undefined;
  #ended: Error | undefined;
  #keptFolder: string | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.child = spawn("/bin/sh", [], { env, stdio: ["pipe", 2, 2, "pipe"] });
    const end = (error: Error): void => {
      this.#ended ??= error;
      this.#waiting?.reject(this.#ended);
    };
    this.child.on("error", end);
    this.child.on("exit", (code, signal) =>
      end(new Error(`the shell that starts it ended (${signal ?? code})`)),
    );
    this.child.stdin?.on("error", end);
    const statuses = this.child.stdio?.[3] as Readable | undefined;
    statuses
      ?.on("error", end)
      .on("data", (status: Buffer) => this.#waiting?.resolve(Number(status.toString())));
  }

  run(
    words: string[],
    variables: Record<string, string>,
    folders: Folders,
    path: string | undefined,
  ): Promise<number> {
    let line = "";
    // A work directory is entered each time, as it may have been made anew under the same name.
    if (folders.work !== this.#keptFolder)
      line += `cd ${quote(folders.work)} && export PATH=${quote(searchPath(folders, path))} && `;
    this.#keptFolder = folders.work === folders.studyFolder ? folders.studyFolder : undefined;
    for (const [name, value] of Object.entries(variables)) line += `${name}=${quote(value)} `;
    line += words.map(quote).join(" ");
    return new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      this.#waiting = { resolve, reject };
      this.child.stdin?.write(`${line} </dev/null 3>&-; echo $? >&3\n`);
    });
  }

  close(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#ended) return resolve();
      this.child.on("close", () => resolve()).stdin?.end();
    });
  }
}
