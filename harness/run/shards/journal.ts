// What one shard did, as lines of JSON: a head, a line for each case as it ends, and a foot.
// docs/stored-formats.md specifies it.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { Case } from "../../project/case.ts";
import { isResult } from "../../store/results/record.ts";
import type { CaseResult } from "../../store/results/result.ts";
import type { StoredRun } from "../../store/results/store.ts";
import { hashOfData } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { validate } from "../../support/validate.ts";

/** No result's file starts with `@`. */
export const JOURNAL = "@shard.jsonl";
export const VERSION = 1;
export const MOST_SHARDS = 10_000;
const CHUNK_BYTES = 1 << 20;

const place = z.int().min(1).max(MOST_SHARDS);
const headSchema = z.object({
  type: z.literal("head"),
  version: z.literal(VERSION, { error: "this release cannot read the shard" }),
  index: place,
  count: place,
  /** A hash of the ids in all the shards. */
  selection: z.string(),
  filtered: z.boolean(),
  commit: z.string().optional(),
  variant: z.string().optional(),
  /** The flags that a command needs to give its results again. */
  runFlags: z.array(z.string()).optional(),
  /** The ids in this one. */
  cases: z.array(z.string()),
});

const entrySchema = z.object({
  type: z.literal("case"),
  id: z.string(),
  conditions: z.string(),
  /** None for a code scenario that was only searched for a section. */
  results: z.array(z.custom<CaseResult>(isResult, "not a result")),
  /** The hash of each file that belongs to the results, by name. */
  files: z.record(z.string(), z.string()),
  run: z.custom<StoredRun>().optional(),
});

const footSchema = z.object({
  type: z.literal("foot"),
  /** What failed the shard, and shows in none of its entries. */
  faults: z.array(z.string()),
  warnings: z.array(z.string()),
  /** A message for each section that the selection named and the shard did not meet. */
  unmatched: z.array(z.string()).optional(),
});

const lineSchema = z.discriminatedUnion("type", [headSchema, entrySchema, footSchema]);

export type JournalHead = z.output<typeof headSchema>;
export type JournalEntry = z.output<typeof entrySchema>;
export type JournalFoot = z.output<typeof footSchema>;
export type JournalLine = z.output<typeof lineSchema>;

export function hashOfIds(ids: string[]): string {
  return hashOfData(JSON.stringify(ids.toSorted()));
}

/** The settings that can skip a case. A skipped case has no fingerprint, so a merge compares these. */
export function conditionsOf({ settings: { skip, requires, dependsOn } }: Case): string {
  return JSON.stringify([skip, requires, dependsOn]);
}

/** Reads a journal, which may still be growing. */
export class Journal {
  readonly folder: string;
  head?: JournalHead;
  foot?: JournalFoot;
  #offset = 0;
  #lines = 0;
  #unfinished: Buffer[] = [];

  constructor(folder: string) {
    this.folder = folder;
  }

  /** The entries since the last call. */
  read(): JournalEntry[] {
    const file = join(this.folder, JOURNAL);
    const entries: JournalEntry[] = [];
    for (const text of isFile(file) ? this.#newLines(file) : []) {
      this.#lines++;
      const where = { file, line: this.#lines };
      if (text.trim() === "") continue;
      let value: unknown;
      try {
        value = JSON.parse(text.trim());
      } catch {
        throw new InputError("it is damaged; run this shard again", where);
      }
      const line = validate(lineSchema, value, () => where);
      const isInPlace = this.head ? line.type !== "head" : line.type === "head";
      if (this.foot || !isInPlace)
        throw new InputError("it holds parts of two runs; run this shard again", where);
      if (line.type === "head") this.head = line;
      else if (line.type === "foot") this.foot = line;
      else entries.push(line);
    }
    return entries;
  }

  /** Opens the file anew each time, as only that makes a network file system look for more. */
  *#newLines(path: string): Generator<string> {
    const file = openSync(path, "r");
    try {
      for (const { size } = fstatSync(file); this.#offset < size; ) {
        const buffer = Buffer.allocUnsafe(Math.min(size - this.#offset, CHUNK_BYTES));
        let rest = buffer.subarray(0, readSync(file, buffer, { position: this.#offset }));
        if (rest.length === 0) return;
        this.#offset += rest.length;
        for (let end = rest.indexOf("\n"); end >= 0; end = rest.indexOf("\n")) {
          yield Buffer.concat([...this.#unfinished.splice(0), rest.subarray(0, end)]).toString();
          rest = rest.subarray(end + 1);
        }
        this.#unfinished.push(rest);
      }
    } finally {
      closeSync(file);
    }
  }
}
