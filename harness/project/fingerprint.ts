// Results store these hashes, and results of earlier releases must stay acceptable. So what goes in must not change.

import { resolve, sep } from "node:path";
import { hashOfData } from "../support/content.ts";
import { hashOfFile } from "../support/file-hashes.ts";
import { escapeRegex } from "../support/wildcard.ts";
import type { Case, Scenario } from "./case.ts";
import type { Settings } from "./config/settings.ts";
import { declaredFiles } from "./declared-files.ts";
import { readInputFile } from "./input-file.ts";
import { kinds } from "./kind.ts";
import { isStream } from "./outputs.ts";

/** The hashes by which `accept`, `recheck`, `merge` and the cache know that a result still belongs to its case. */
export interface Fingerprint {
  /** Of the scenario with its declared files. */
  scenario: string;
  /** Of its settings with its engine's. */
  settings: string;
  /** Of only what the engine is given, which a change of tolerance or filters leaves alone. */
  inputs: string;
}

/** The case's fingerprint as its files are now. Throws a `CaseError` when one of them is missing. */
export async function currentFingerprint(testCase: Case): Promise<Fingerprint> {
  return (await kinds.load(testCase.scenario.kind)).fingerprint(testCase);
}

/** The fingerprint of a case that is one file and its declared files. A caller that has read them passes them on. */
export async function fingerprintOfFiles(
  testCase: Case,
  input = readInputFile(testCase.scenario).bytes,
  files = declaredFiles(testCase),
): Promise<Fingerprint> {
  const { scenario } = testCase;
  const { engine, comment } = scenario.suite;
  const hashed: HashedFile[] = [];
  for (const { name, path } of files) hashed.push({ name, hash: await hashOfFile(path) });

  // `RunSettings` hides some keys only from the type checker. They are still there, and the hashes cover them.
  const settings = testCase.settings as Settings;
  const { args, env, stdin, verbatim, wrapper, slots, before, after, workdir, mustExist } = settings;
  const written = testCase.outputs.map(({ name }) => name).filter((name) => !isStream(name));
  const given = [args, env, stdin, verbatim, wrapper, slots, before, after, workdir, mustExist, written];
  const body = comment ? withoutHeader(input, comment) : hashOfData(input);
  return {
    scenario: scenarioHashOf(hashOfData(input), hashed),
    settings: hashOfData(portableJson([engine, settings], scenario)),
    inputs: hashOfData(portableJson([engine, given, flat(hashed), body], scenario)),
  };
}

interface HashedFile {
  name: string;
  hash: string;
}

export function scenarioHashOf(inputHash: string, files: HashedFile[]): string {
  return hashOfData(JSON.stringify([inputHash, ...flat(files)]));
}

function flat(files: HashedFile[]): string[] {
  return files.flatMap(({ name, hash }) => [name, hash]);
}

function withoutHeader(input: Buffer, comment: string): string {
  const headerLine = new RegExp(String.raw`^(?:ï»¿)?[ \t]*${escapeRegex(comment)}@.*\r?\n?`, "gm");
  return input.toString("latin1").replace(headerLine, "");
}

/** A config in code may spell out the project's folder, and results move between checkouts. */
export function portableJson(value: unknown, { path, file }: Scenario): string {
  const root = resolve(path, ...file.split("/").map(() => "..")) + sep;
  return JSON.stringify(value).replaceAll(JSON.stringify(root).slice(1, -1), "{project}/");
}
