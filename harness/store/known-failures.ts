// The file in which a project lists the failures that it knows of. People read and review it, so it is plain JSON.

import { basename, dirname, join } from "node:path";
import * as z from "zod";
import type { Project } from "../project/config/project.ts";
import { InputError } from "../support/errors.ts";
import { relativePath, remove } from "../support/files.ts";
import { readJsonFile } from "../support/json-file.ts";
import { replaceFile } from "../support/replace-file.ts";
import { validate } from "../support/validate.ts";

const VERSION = 1;

const outputSchema = z.strictObject({
  state: z.string(),
  /** Differing lines, paths or variables; and differing numbers. */
  places: z.number().optional(),
  values: z.number().optional(),
  absError: z.number().optional(),
  relError: z.number().optional(),
  /** The largest relative error at each of the first places. */
  first: z.record(z.string(), z.number()).optional(),
  /** The text at those of the first places whose numbers have no partners. */
  unpaired: z.record(z.string(), z.string()).optional(),
  /** For an output in which no values are seen. */
  hash: z.string().optional(),
  report: z.string().optional(),
});

const failureSchema = z.strictObject({
  verdict: z.string(),
  /** For people to fill in. It is kept when the failure is recorded again. */
  reason: z.string().optional(),
  message: z.string().optional(),
  lastLine: z.string().optional(),
  notes: z.number().optional(),
  outputs: z.record(z.string(), outputSchema).optional(),
});

const fileSchema = z.strictObject({
  version: z.literal(VERSION),
  cases: z.record(z.string(), failureSchema),
});

export type KnownOutput = z.output<typeof outputSchema>;
export type KnownFailure = z.output<typeof failureSchema>;

/** By the id of a result. */
export type KnownFailures = Map<string, KnownFailure>;

/** Beside the config, and named after it. A variant's file takes the place of the common one. */
export function knownFailuresPath({ root, configPath }: Project, variant?: string): string {
  const stem = configPath ? basename(configPath).replace(/(\.config)?\.\w+$/, "") : "basecheck";
  const name = `${stem}${variant === undefined ? "" : `@${variant}`}.known-failures.json`;
  return join(configPath ? dirname(configPath) : root, name);
}

/** Throws an `InputError` for a file that is damaged, or from a later release. */
export function readKnownFailures(path: string, project: Project): KnownFailures {
  const file = relativePath(project.root, path);
  const { value, placeOf } = readJsonFile(path, file);
  const { version }: { version?: unknown } = Object(value);
  if (typeof version === "number" && version > VERSION)
    throw new InputError(`it has version ${version}, so it needs a later basecheck`, { file });
  return new Map(Object.entries(validate(fileSchema, value, placeOf).cases));
}

export function writeKnownFailures(path: string, failures: KnownFailures, keepsEmpty: boolean): void {
  if (failures.size === 0 && !keepsEmpty) return remove(path);
  const cases = Object.fromEntries([...failures].sort(([a], [b]) => (a < b ? -1 : 1)));
  replaceFile(path, `${JSON.stringify({ version: VERSION, cases }, null, 2)}\n`);
}
