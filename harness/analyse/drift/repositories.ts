// Finds the repository that really holds a baseline, behind any link, and what keeps it from telling the whole story.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Project } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { History } from "./git.ts";

/** The repositories of one project, each opened once. */
export class Repositories {
  readonly #root: string;
  /** The project's folder and those of its baselines, by their real paths. */
  readonly ownFolders: string[];
  readonly #revision?: string;
  readonly #histories = new Map<string, History>();
  readonly #starts = new Map<History, string>();
  readonly #steadyLinks = new Set<string>();

  constructor({ root, suites }: Project, revision?: string) {
    this.#root = root;
    this.#revision = revision;
    this.ownFolders = [root, ...suites.map(({ baselines }) => baselines)]
      .filter((folder) => existsSync(folder))
      .map((folder) => realpathSync(folder));
  }

  /** Throws where git cannot read one. */
  around(folder: string): History {
    const top = topOf(folder) ?? folder;
    const history = this.#histories.get(top) ?? new History(top);
    this.#histories.set(top, history);
    return history;
  }

  /** The commit from which a repository's files are measured, if a revision was given. */
  startOf(history: History): string | undefined {
    if (this.#revision === undefined) return undefined;
    const start = this.#starts.get(history) ?? this.#findStart(history, this.#revision);
    this.#starts.set(history, start);
    return start;
  }

  #findStart(history: History, revision: string): string {
    const outer = this.#outerOf(history);
    const isSubmodule = outer?.history.submoduleAt("HEAD", outer.path) !== undefined;
    if (outer && isSubmodule && outer.history.resolve(revision)) {
      const pinned = outer.history.submoduleAt(this.startOf(outer.history) ?? revision, outer.path);
      if (pinned && history.resolve(pinned)) return pinned;
      const fault = pinned ? `lacks the commit ${pinned.slice(0, 7)} that it had` : "was not there";
      throw new InputError(`the submodule ${outer.path} ${fault} at ${revision}`);
    }
    // A name such as HEAD~3 means something else in each repository.
    if (!this.ownFolders.some((folder) => (topOf(folder) ?? history.folder) === history.folder))
      throw new InputError(
        `it is in another repository, ${this.#shown(history.folder)}; run drift without a commit`,
      );
    return history.forkPoint(revision);
  }

  /** Throws if a repository's first commit is not the start of its files' history. */
  checkWhole(history: History): void {
    if (history.isShallow)
      throw new InputError(
        'the clone is shallow, so older changes are not seen; run "git fetch --unshallow"',
      );
    const outer = this.#outerOf(history);
    if (outer?.history.hasHadFilesIn(outer.path))
      throw new InputError(
        `the repository around ${outer.path} has its earlier files; name a commit to measure from`,
      );
  }

  /** Throws if a link on the way to `path` has led elsewhere, as its target's history is then not the baseline's. */
  checkLinks(path: string): void {
    for (const link of linksOn(path)) {
      if (this.#steadyLinks.has(link) || !topOf(dirname(link))) continue;
      const history = this.around(dirname(link));
      if (history.wasReplaced(relativePath(history.folder, link), this.startOf(history)))
        throw new InputError(`the link ${this.#shown(link)} has changed; measure from a later commit`);
      this.#steadyLinks.add(link);
    }
  }

  /** Throws if a baseline is absent only because this checkout lacks it. */
  checkAbsent(path: string): void {
    let nearest = path;
    while (!lstatSync(nearest, { throwIfNoEntry: false })) nearest = dirname(nearest);
    if (!existsSync(nearest)) throw new InputError(`the link ${this.#shown(nearest)} leads nowhere`);
    const folder = realpathSync(nearest);
    if (!topOf(folder) || readdirSync(folder).length > 0) return;
    const history = this.around(folder);
    if (history.submoduleAt("HEAD", relativePath(history.folder, folder)))
      throw new InputError('its submodule is not checked out; run "git submodule update --init"');
  }

  close(): void {
    for (const history of this.#histories.values()) history.close();
  }

  /** The repository in which this one lies, and its path there. */
  #outerOf({ folder }: History): { history: History; path: string } | undefined {
    const top = dirname(folder) === folder ? undefined : topOf(dirname(folder));
    if (!top || !this.ownFolders.some((own) => topOf(own) === top)) return undefined;
    return { history: this.around(top), path: relativePath(top, folder) };
  }

  #shown(path: string): string {
    return relativePath(realpathSync(this.#root), path);
  }
}

/** The nearest folder, from this one up, that has a `.git`. */
export function topOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : topOf(dirname(folder));
}

/** Every link that is passed on the way to a file which exists, each in its real folder. */
function linksOn(path: string): string[] {
  const parent = dirname(path);
  if (parent === path) return [];
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return linksOn(parent);
  const folder = realpathSync(parent);
  const link = join(folder, relativePath(parent, path));
  return [...linksOn(parent), link, ...linksOn(resolve(folder, readlinkSync(link)))];
}
