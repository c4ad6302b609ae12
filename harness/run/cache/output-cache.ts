import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import type { Stream } from "../../exec/supervise.ts";
import type { Execution } from "../../judge/execution.ts";
import type { Project } from "../../project/config/project.ts";
import { bytesOf, type Content, chunksOf, hashOf, hashOfData, sizeOf } from "../../support/content.ts";
import { isFolder, remove } from "../../support/files.ts";
import { replaceFile, replaceFileInChunks } from "../../support/replace-file.ts";
import { SMALL_OUTPUT_BYTES } from "../../support/spool.ts";

/** A small output lies in the entry itself, and a large one in a file named by its hash. */
type Blob = { base64: string } | { hash: string };

/** An execution, with an index of `blobs` in place of each content. */
interface CachedExecution extends Omit<Execution, "streams" | "raw"> {
  key: string;
  streams: Record<Stream, number>;
  raw: { name: string; blob: number }[];
  blobs: Blob[];
}

/** What engines produced, by the key of all that went in. It holds outputs, never verdicts. */
export class OutputCache {
  readonly #folder: string;
  readonly #limit: number;
  readonly #tempPath: () => string;
  #hasGrown = false;

  constructor({ state, cacheMegabytes }: Project, tempPath: () => string) {
    this.#folder = join(state, "cache");
    this.#limit = cacheMegabytes * 2 ** 20;
    this.#tempPath = tempPath;
  }

  /** Anything wrong with an entry makes it a miss. */
  async get(key: string): Promise<Execution | undefined> {
    try {
      const [checksum, json = ""] = readFileSync(this.#pathOf(key), "utf8").split("\n");
      const { key: ownKey, blobs, streams, raw, ...rest }: CachedExecution = JSON.parse(json);
      if (checksum !== hashOfData(json) || ownKey !== key) return undefined;
      const contents: Content[] = [];
      for (const blob of blobs) contents.push(await this.#unpack(blob));
      const at = (index: number) => contents[index] as Content;
      this.#touch(key);
      return {
        ...rest,
        streams: { stdout: at(streams.stdout), stderr: at(streams.stderr) },
        raw: raw.map(({ name, blob }) => ({ name, content: at(blob) })),
        cached: true,
      };
    } catch {
      return undefined;
    }
  }

  /** A failure to write is ignored, since it only costs time in the next run. */
  async put(key: string, execution: Execution): Promise<void> {
    try {
      if (!this.#hasGrown) mkdirSync(this.#folder, { recursive: true });
      this.#hasGrown = true;
      const { stdout, stderr } = execution.streams;
      const contents = [...new Set([stdout, stderr, ...execution.raw.map(({ content }) => content)])];
      const blobs: Blob[] = [];
      for (const content of contents) blobs.push(await this.#pack(content));
      const streams = { stdout: contents.indexOf(stdout), stderr: contents.indexOf(stderr) };
      const raw = execution.raw.map(({ name, content }) => ({ name, blob: contents.indexOf(content) }));
      const json = JSON.stringify({ ...execution, key, streams, raw, blobs } satisfies CachedExecution);
      replaceFile(this.#pathOf(key), `${hashOfData(json)}\n${json}`, { tempPath: this.#tempPath() });
    } catch {
      // The next run misses, and tries again.
    }
  }

  /** Brings the cache within its limit, by dropping what was used longest ago. */
  trim(): void {
    if (!this.#hasGrown || !isFolder(this.#folder)) return;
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

  async #pack(content: Content): Promise<Blob> {
    const size = sizeOf(content);
    if (size <= SMALL_OUTPUT_BYTES) return { base64: (await bytesOf(content)).toString("base64") };
    if (size > this.#limit) throw new RangeError("larger than the cache");
    const hash = await hashOf(content);
    await replaceFileInChunks(this.#pathOf(hash), chunksOf(content), { tempPath: this.#tempPath() });
    return { hash };
  }

  async #unpack(blob: Blob): Promise<Content> {
    if ("base64" in blob) return { bytes: Buffer.from(blob.base64, "base64") };
    const path = this.#tempPath();
    copyFileSync(this.#pathOf(blob.hash), path);
    if ((await hashOf({ path })) !== blob.hash) throw new RangeError("damaged");
    this.#touch(blob.hash);
    return { path };
  }

  #touch(name: string): void {
    const now = new Date();
    utimesSync(this.#pathOf(name), now, now);
  }

  #pathOf(name: string): string {
    return join(this.#folder, name);
  }
}
