import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import type { Execution } from "../../kinds/input/execute.ts";
import type { Project } from "../../project/config/project.ts";
import { hashOf, hashOfData } from "../../support/content.ts";
import { isFolder, remove } from "../../support/files.ts";
import { type Held, readWhole, SMALL_OUTPUT_BYTES, sizeOf } from "../../support/held.ts";

/** A small output lies in the entry itself, and a large one in a file named by its hash. */
type Blob = { base64: string } | { hash: string };

interface Entry {
  key: string;
  /** Its paths are indexes of `blobs`. */
  execution: Execution;
  blobs: Blob[];
}

/** What engines produced, by the key of all that went in. It holds outputs, never verdicts. */
export class OutputCache {
  readonly #folder: string;
  readonly #limit: number;
  readonly #tempPath: () => string;
  #grown = false;

  constructor({ state, cacheMegabytes }: Project, tempPath: () => string) {
    this.#folder = join(state, "cache");
    this.#limit = cacheMegabytes * 2 ** 20;
    this.#tempPath = tempPath;
  }

  /** Anything wrong with an entry makes it a miss. */
  async get(key: string): Promise<Execution | undefined> {
    try {
      const [checksum, json = ""] = readFileSync(this.#pathOf(key), "utf8").split("\n");
      const entry: Entry = JSON.parse(json);
      if (checksum !== hashOfData(json) || entry.key !== key) return undefined;
      const paths: Held[] = [];
      for (const blob of entry.blobs) paths.push(await this.#unpack(blob));
      this.#touch(key);
      return { ...withPaths(entry.execution, (index) => paths[Number(index)] ?? ""), cached: true };
    } catch {
      return undefined;
    }
  }

  /** A cache that cannot be written only saves no time. */
  async put(key: string, execution: Execution): Promise<void> {
    try {
      if (!this.#grown) mkdirSync(this.#folder, { recursive: true });
      this.#grown = true;
      const paths = [
        ...new Set([...Object.values(execution.streams), ...execution.raw.map(({ held }) => held)]),
      ];
      const blobs: Blob[] = [];
      for (const path of paths) blobs.push(await this.#pack(path));
      const indexed = withPaths(execution, (path) => String(paths.indexOf(path)));
      const json = JSON.stringify({ key, execution: indexed, blobs } satisfies Entry);
      const tempPath = this.#tempPath();
      writeFileSync(tempPath, `${hashOfData(json)}\n${json}`);
      renameSync(tempPath, this.#pathOf(key));
    } catch {
      // The next run misses, and tries again.
    }
  }

  /** Brings the cache within its limit, by dropping what was used longest ago. */
  trim(): void {
    if (!this.#grown || !isFolder(this.#folder)) return;
    const files = readdirSync(this.#folder).flatMap((name) => {
      const stat = statSync(this.#pathOf(name), { throwIfNoEntry: false });
      return stat ? { name, size: stat.size, used: stat.mtimeMs } : [];
    });
    let room = this.#limit;
    for (const { name, size } of files.sort((a, b) => b.used - a.used)) {
      if (size <= room) room -= size;
      else remove(this.#pathOf(name));
    }
  }

  async #pack(path: Held): Promise<Blob> {
    const size = sizeOf(path);
    if (typeof path !== "string" || size <= SMALL_OUTPUT_BYTES)
      return { base64: readWhole(path).toString("base64") };
    if (size > this.#limit) throw new RangeError("larger than the cache");
    const hash = await hashOf({ path });
    const tempPath = this.#tempPath();
    copyFileSync(path, tempPath);
    renameSync(tempPath, this.#pathOf(hash));
    return { hash };
  }

  async #unpack(blob: Blob): Promise<Held> {
    if ("base64" in blob) return Buffer.from(blob.base64, "base64");
    const path = this.#tempPath();
    copyFileSync(this.#pathOf(blob.hash), path);
    if ((await hashOf({ path })) !== blob.hash) throw new RangeError("damaged");
    this.#touch(blob.hash);
    return path;
  }

  #touch(name: string): void {
    const now = new Date();
    utimesSync(this.#pathOf(name), now, now);
  }

  #pathOf(name: string): string {
    return join(this.#folder, name);
  }
}

function withPaths(execution: Execution, pathFor: (path: Held) => Held): Execution {
  const { streams, raw } = execution;
  return {
    ...execution,
    streams: { stdout: pathFor(streams.stdout), stderr: pathFor(streams.stderr) },
    raw: raw.map((output) => ({ ...output, held: pathFor(output.held) })),
  };
}
