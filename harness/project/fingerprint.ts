import { resolve, sep } from "node:path";
import type { Basis } from "../store/results/result.ts";
import { hashOf, hashOfData } from "../support/content.ts";
import { escapeRegex } from "../support/wildcard.ts";
import type { Case } from "./case.ts";
import type { DeclaredFile } from "./declared-files.ts";
import { declaredOutputs, isStream } from "./outputs.ts";

/** The hashes by which `accept`, `recheck` and the cache know that a result still belongs to its scenario. */
export async function hashesOf(
  testCase: Case,
  input: Buffer,
  files: DeclaredFile[],
): Promise<Required<Pick<Basis, "scenario" | "settings" | "inputs">>> {
  const { scenario, settings } = testCase;
  const fileHashes: string[] = [];
  for (const { name, path } of files) fileHashes.push(name, await hashOf({ path }));
  const { engine, comment } = scenario.suite;
  const { args, env, stdin, verbatim, wrapper, slots, before, after, workdir, mustExist } = settings;
  const written = declaredOutputs(testCase)
    .map(({ name }) => name)
    .filter((name) => !isStream(name));
  const given = [args, env, stdin, verbatim, wrapper, slots, before, after, workdir, mustExist, written];
  const header = comment && new RegExp(String.raw`^(?:ï»¿)?[ \t]*${escapeRegex(comment)}@.*\r?\n?`, "gm");
  const body = header ? input.toString("latin1").replace(header, "") : hashOfData(input);
  // A config in code may spell out the project's folder, and results move between checkouts.
  const root = resolve(scenario.path, ...scenario.file.split("/").map(() => "..")) + sep;
  const portable = (value: unknown) =>
    JSON.stringify(value).replaceAll(JSON.stringify(root).slice(1, -1), "{project}/");
  return {
    scenario: hashOfData(JSON.stringify([hashOfData(input), ...fileHashes])),
    settings: hashOfData(portable([engine, settings])),
    inputs: hashOfData(portable([engine, given, fileHashes, body])),
  };
}
