import { spawn, spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, realpathSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, InputError } from "../../support/errors.ts";

export interface Commit {
  hash: string;
  date: string;
  author: string;
  subject: string;
}

/** A change to one file. `from` is the name that the file had before. */
export interface FileChange {
  /** None for a change that is not committed. */
  commit?: Commit;
  /** The commit's place in the log, where the newest is 1 and the working tree 0. */
  age: number;
  /** Git's letter: A for added, D for deleted, R for renamed, and so on. */
  status: string;
  path: string;
  from: string;
}

const DIFF_FLAGS = ["-z", "-M", "--name-status", "--no-relative"];
const LOG_FLAGS = ["-m", "--first-parent", "--root", "--no-show-signature"];
const literal = (path: string) => `:(literal)${path}`;

/** The history of the git repository around a folder. Paths start at its top. */
export class History {
  /** The top of its working tree. */
  readonly folder: string;
  #objects?: ObjectReader;

  constructor(folder: string) {
    const { ok, stdout, complaint } = git(folder, ["rev-parse", "--show-toplevel"]);
    if (!ok) {
      const fault = `drift reads git history, and git finds no repository here that it can use: ${complaint}`;
      throw new InputError(fault, { file: folder });
    }
    this.folder = realpathSync(stdout.replace(/\n$/, ""));
  }

  get isShallow(): boolean {
    return this.#ask("rev-parse", "--is-shallow-repository").trim() === "true";
  }

  resolve(revision: string): string | undefined {
    if (revision.startsWith("-")) return undefined;
    const { ok, stdout } = git(this.folder, ["rev-parse", "--verify", "--quiet", `${revision}^{commit}`]);
    return ok ? stdout.trim() : undefined;
  }

  /** Where the current branch left `revision`: that commit itself, if it is an ancestor. */
  forkPoint(revision: string): string {
    const commit = this.resolve(revision);
    const fork = commit === undefined ? undefined : git(this.folder, ["merge-base", commit, "HEAD"]);
    if (fork?.ok) return fork.stdout.trim();
    const why =
      fork?.complaint || (this.isShallow ? 'the clone is shallow; run "git fetch --unshallow"' : "");
    const fault = `"${revision}" is no commit that shares a history with HEAD${why && `: ${why}`}`;
    throw new InputError(fault, { file: this.folder });
  }

  /**
   * Every change since `start` to the files that `glob` matches, newest first. A merge counts as one change to the
   * branch that it was merged into.
   */
  changes(glob: string, start?: string): FileChange[] {
    if (!this.resolve("HEAD"))
      throw new InputError("the repository has no commit yet", { file: this.folder });
    const format = "--format=%x01%H%x00%as%x00%an%x00%s";
    const log = this.#ask("log", ...LOG_FLAGS, ...DIFF_FLAGS, format, rangeFrom(start), "--", glob);
    const committed = `\0${log}`
      .split("\0\x01")
      .slice(1)
      .flatMap((logEntry, index) => {
        const [hash = "", date = "", author = "", subject = "", ...words] = logEntry.split("\0");
        return changesIn(words, index + 1, { hash, date, author, subject });
      });
    return [...changesIn(this.#ask("diff", ...DIFF_FLAGS, "HEAD", "--", glob).split("\0"), 0), ...committed];
  }

  /** The files that are committed or staged. */
  tracked(glob: string): Set<string> {
    return new Set(this.#ask("ls-files", "-z", "--", glob).split("\0"));
  }

  /** Whether something else has been at this path since `start`. */
  wasReplaced(path: string, start?: string): boolean {
    const flags = ["--no-renames", "--name-only", "--diff-filter=MTD"];
    const uncommitted = this.#ask("diff", ...flags, "HEAD", "--", literal(path));
    const log = this.#ask("log", ...LOG_FLAGS, ...flags, "--format=", rangeFrom(start), "--", literal(path));
    return (uncommitted + log).trim() !== "";
  }

  hasHadFilesIn(folder: string): boolean {
    if (!this.resolve("HEAD")) return false;
    const names = this.#ask(
      "log",
      ...LOG_FLAGS,
      "-z",
      "--name-only",
      "--format=",
      "HEAD",
      "--",
      literal(folder),
    );
    return names.split("\0").some((name) => name.startsWith(`${folder}/`));
  }

  /** The commit of the submodule that was at this path. */
  submoduleAt(commit: string, path: string): string | undefined {
    return this.resolve(commit) && /^160000 commit (\w+)/.exec(this.#entry(commit, path))?.[1];
  }

  /** Writes a file as it was in a commit to `target`. False when the commit does not have it. */
  async save(commit: string, path: string, target: string): Promise<boolean> {
    this.#objects ??= new ObjectReader(this.folder);
    if (await this.#objects.save(`${commit}:./${path}`, target)) return true;
    // An object that is lost or was never fetched gets the same answer as a file that was not there.
    if (/^\d+ blob /.test(this.#entry(commit, path))) throw new InputError(`git cannot read ${path}`);
    return false;
  }

  close(): void {
    this.#objects?.close();
  }

  #entry(commit: string, path: string): string {
    return this.#ask("ls-tree", commit, "--", literal(path));
  }

  #ask(...args: string[]): string {
    const { ok, stdout, complaint } = git(this.folder, args);
    if (!ok) throw new InputError(`"git ${args[0]}" failed: ${complaint}`, { file: this.folder });
    return stdout;
  }
}

const rangeFrom = (start?: string) => (start ? `${start}..HEAD` : "HEAD");

function git(cwd: string, args: string[]): { ok: boolean; stdout: string; complaint: string } {
  // The user's settings must not change what a path selects.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^GIT_\w+_PATHSPECS$/.test(name)),
  );
  const options = { cwd, env, encoding: "utf8", maxBuffer: 2 ** 29 } as const;
  const { error, status, stdout, stderr } = spawnSync("git", ["-c", "log.follow=false", ...args], options);
  if (error) throw new InputError(`drift needs git, which could not be run: ${causeOf(error)}`);
  return { ok: status === 0, stdout, complaint: stderr.trim() };
}

/** Reads the words of `--name-status`. */
function changesIn(words: string[], age: number, commit?: Commit): FileChange[] {
  const changes: FileChange[] = [];
  for (let at = 0; at + 1 < words.length; at += 2) {
    const status = words[at]?.trim().charAt(0) ?? "";
    const from = words[at + 1] ?? "";
    // A rename has one more word, the new name.
    if (status === "R") at++;
    changes.push({ commit, age, status, from, path: words[at + 1] ?? "" });
  }
  return changes;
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
