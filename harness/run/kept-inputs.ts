import { chmodSync, linkSync, lstatSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Workspace } from "../exec/workspace.ts";
import type { Case } from "../project/case.ts";
import { type DeclaredFile, declaredFiles } from "../project/declared-files.ts";
import { hashOf } from "../support/content.ts";
import { messageOfCaseFault, orNone } from "../support/errors.ts";
import { hashOfFile } from "../support/file-hashes.ts";
import { rename } from "../support/files.ts";

const LARGE_BYTES = 1 << 20;

/**
 * Has the kept folders of a run's failed cases share one read-only copy of each large input, by hard links. That
 * happens only once a case has ended, and the original is never linked, so no engine can write into a shared file.
 */
export class KeptInputs {
  readonly #workspace: Workspace;
  /** By the file's hash and mode. */
  readonly #copies = new Map<string, string>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  async share(testCase: Case, folder: string): Promise<void> {
    for (const file of orNone(() => declaredFiles(testCase))) {
      // Where the engine removed the file, or the disk has no hard links, the folder stays as it is.
      await this.#share(file, folder).catch(messageOfCaseFault);
    }
  }

  async #share({ path: original, name }: DeclaredFile, folder: string): Promise<void> {
    const path = join(folder, name);
    const stat = lstatSync(path);
    if (stat.size < LARGE_BYTES || stat.size !== statSync(original).size) return;
    // The engine may have put a link to the original in the copy's place.
    if (!stat.isFile() || stat.nlink > 1 || realpathSync(path) !== path) return;
    const hash = await hashOf({ path });
    if (hash !== (await hashOfFile(original))) return;

    const key = `${hash} ${stat.mode}`;
    const shared = this.#copies.get(key);
    const link = this.#workspace.tempPath();
    linkSync(shared ?? path, link);
    if (shared) rename(link, path);
    else {
      chmodSync(link, stat.mode & ~0o222);
      this.#copies.set(key, link);
    }
  }
}
