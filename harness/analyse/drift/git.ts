import { spawn, spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, InputError } from "../../support/errors.ts";

export interface Commit {
  hash: string;
  date: string;
  author: string;
  subject: string;
}

/** A commit's change to one file. `from` is the name that the file had before. */
export interface FileChange {
  commit: Commit;
  /** The commit's place in the log, where the newest is 0. */
  age: number;
  path: string;
  from: string;
}

/** The history of one folder of a git repository. Paths start at that folder. */
export class History {
  #objects?: ObjectReader;

  constructor(readonly folder: string) {
    if (this.#try("rev-parse", "--git-dir") === undefined) {
      throw new InputError("drift reads git history, and git finds no repository here", { file: folder });
    }
  }

  get isShallow(): boolean {
    return this.#try("rev-parse", "--is-shallow-repository")?.trim() === "true";
  }

  resolve(revision: string): string | undefined {
    if (revision.startsWith("-")) return undefined;
    return this.#try("rev-parse", "--verify", "--quiet", `${revision}^{commit}`)?.trim();
  }

  /** Where the current branch left `revision`: that commit itself, if it is an ancestor. */
  forkPoint(revision: string): string {
    const commit = this.resolve(revision);
    const fork = commit && this.#try("merge-base", commit, "HEAD")?.trim();
    if (fork) return fork;
    throw new InputError(`"${revision}" is no commit that shares a history with HEAD`, { file: this.folder });
  }

  /** Every change to a file since `start`, newest first. A merge counts as one change to the branch that it was merged into. */
  changes(start?: string): FileChange[] {
    if (!this.resolve("HEAD"))
      throw new InputError("the repository has no commit yet", { file: this.folder });
    const format = "--format=%x01%H%x00%as%x00%an%x00%s";
    const flags = [
      "-z",
      "-m",
      "-M",
      "--first-parent",
      "--root",
      "--relative",
      "--name-status",
      "--no-show-signature",
    ];
    const log = this.#try(
      "-c",
      "log.follow=false",
      "log",
      ...flags,
      format,
      start ? `${start}..HEAD` : "HEAD",
      "--",
      ".",
    );
    if (log === undefined) throw new InputError('"git log" failed', { file: this.folder });
    return `\0${log}`
      .split("\0\x01")
      .slice(1)
      .flatMap((logEntry, age) => {
        const [hash = "", date = "", author = "", subject = "", ...words] = logEntry.split("\0");
        const commit = { hash, date, author, subject };
        const changes: FileChange[] = [];
        for (let at = 0; at + 1 < words.length; at += 2) {
          const renamed = words[at]?.trim().startsWith("R");
          const from = words[at + 1] ?? "";
          // A rename has one more word, the new name.
          if (renamed) at++;
          changes.push({ commit, age, from, path: words[at + 1] ?? "" });
        }
        return changes;
      });
  }

  /** Writes a file as it was in a commit to `target`. False when the commit does not have it. */
  save(commit: string, path: string, target: string): Promise<boolean> {
    this.#objects ??= new ObjectReader(this.folder);
    return this.#objects.save(`${commit}:./${path}`, target);
  }

  close(): void {
    this.#objects?.close();
  }

  #try(...args: string[]): string | undefined {
    const { error, status, stdout } = spawnSync("git", args, {
      cwd: this.folder,
      encoding: "utf8",
      maxBuffer: 2 ** 29,
    });
    if (error) throw new InputError(`drift needs git, which could not be run: ${causeOf(error)}`);
    return status === 0 ? stdout : undefined;
  }
}

/** One `git cat-file --batch` for all the files, since starting git costs far more than reading one. */
class ObjectReader {
  readonly #child;
  readonly #chunks: AsyncIterator<Buffer>;
  #buffered: Buffer = Buffer.alloc(0);

  constructor(cwd: string) {
    this.#child = spawn("git", ["cat-file", "--batch"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
    // If git has ended, the next read says so.
    this.#child.stdin.on("error", () => {});
    this.#chunks = this.#child.stdout[Symbol.asyncIterator]();
  }

  async save(name: string, target: string): Promise<boolean> {
    if (/[\r\n]/.test(name)) return false;
    this.#child.stdin.write(`${name}\n`);
    const [, kind, size] = /^[\da-f]+ (\w+) (\d+)$/.exec(await this.#line()) ?? [];
    if (size === undefined) return false;
    mkdirSync(dirname(target), { recursive: true });
    const file = openSync(target, "w");
    try {
      for (let left = Number(size); left > 0; ) {
        if (this.#buffered.length === 0) await this.#fill();
        const piece = this.#buffered.subarray(0, left);
        writeFileSync(file, piece);
        this.#buffered = this.#buffered.subarray(piece.length);
        left -= piece.length;
      }
    } finally {
      closeSync(file);
    }
    await this.#line();
    return kind === "blob";
  }

  async #line(): Promise<string> {
    while (!this.#buffered.includes("\n")) await this.#fill();
    const end = this.#buffered.indexOf("\n");
    const line = this.#buffered.toString("utf8", 0, end);
    this.#buffered = this.#buffered.subarray(end + 1);
    return line;
  }

  async #fill(): Promise<void> {
    const { done, value } = await this.#chunks.next();
    if (done) throw new InputError('"git cat-file" ended early');
    this.#buffered = this.#buffered.length === 0 ? value : Buffer.concat([this.#buffered, value]);
  }

  close(): void {
    this.#child.stdin.end();
    this.#child.stdout.destroy();
  }
}
