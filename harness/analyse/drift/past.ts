import { existsSync } from "node:fs";
import { join } from "node:path";
import { relativePath } from "../../support/files.ts";
import type { FileChange, History } from "./git.ts";
import { formerName, withRepacking } from "./renames.ts";
import type { Repositories } from "./repositories.ts";
import { byBaseline, type Version, versionsOf } from "./versions.ts";

/** What one version of a baseline file held. */
export interface VersionParts {
  /** None for the working tree. */
  version?: Version;
  /** The names of its parts. None if it could not be read. */
  parts?: Set<string>;
}

const LATER = "if that is as meant, measure from a later commit";

/** What one repository remembers of its baselines, since the commit that they are measured from. */
export class Past {
  readonly #start?: string;
  readonly #changes: Map<string, FileChange[]>;
  readonly #deleted: FileChange[];
  readonly #tracked: Set<string>;
  readonly #folders: string[];

  constructor(history: History, paths: string[], repositories: Repositories) {
    // A baseline may have come from any folder. To leave the source code out makes the log far quicker.
    const glob = paths.every((path) => path.includes(".base")) ? "*.base*" : ".";
    this.#start = repositories.startOf(history);
    const changes = withRepacking(history.changes(glob, this.#start));
    this.#changes = byBaseline(changes);
    this.#deleted = changes.filter(
      ({ status, path }) => status === "D" && !existsSync(join(history.folder, path)),
    );
    this.#tracked = history.tracked(glob);
    this.#folders = repositories.ownFolders.map((folder) =>
      folder === history.folder ? "" : relativePath(history.folder, folder),
    );
  }

  hasChanged(path: string): boolean {
    return this.#changes.has(path);
  }

  versionsOf(path: string): Version[] {
    return versionsOf(path, this.#changes, this.#start);
  }

  /** Why one of these parts may be older than its first version that was read. A part that is simply new has no gap. */
  gapIn(path: string, readings: VersionParts[], parts: string[]): string | undefined {
    const firstPlaces = new Set(
      parts.map((part) => readings.findIndex((reading) => reading.parts?.has(part))),
    );
    // The commit that the range starts from had these.
    if (this.#start) firstPlaces.delete(0);
    return [...firstPlaces].map((at) => this.#gapBefore(path, readings, at)).find(Boolean);
  }

  #gapBefore(path: string, readings: VersionParts[], at: number): string | undefined {
    const earlier = readings.slice(0, at);
    const unread = (this.#start ? earlier.slice(0, 1) : earlier).find(({ parts }) => !parts)?.version;
    if (unread)
      return `its version in ${unread.revision.slice(0, 7)} cannot be read; measure from a later commit`;

    const { version, parts: after } = readings[at] ?? {};
    const filled = earlier.filter(({ parts }) => parts?.size);
    // Over a whole history much comes and goes, so there only what went in the same commit is suspect.
    const before = (this.#start ? filled : filled.slice(-1)).flatMap(({ parts = [] }) => [...parts]);
    const gone = before.find((part) => !(this.#start ? readings.at(-1)?.parts : after)?.has(part));
    if (gone) return `it has a new part, which may be ${gone} under another name; ${LATER}`;
    if (!version && filled.length === 0 && !this.#tracked.has(path))
      return "git does not track it; add it, and see that git does not ignore it";
    const suspects = this.#start
      ? this.#deleted
      : this.#deleted.filter(({ commit }) => commit?.hash === version?.revision);
    const former = formerName(version?.path ?? path, suspects, this.#folders);
    return former && `what is new in it may be ${former}, renamed and changed; ${LATER}`;
  }
}
