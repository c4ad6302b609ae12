// Judging by an output's own `compareWith` command.

import { mkdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, join, posix } from "node:path";
import { crashOfRun, failureOf, logOf, runSideCommand } from "../exec/side-command.ts";
import type { CaseFiles, OutputCommand, OutputSpec } from "../project/outputs.ts";
import type { Part } from "../store/baselines/read.ts";
import type { CaseResult } from "../store/results/result.ts";
import type { ResultStore } from "../store/results/store.ts";
import { type Content, chunksOf } from "../support/content.ts";
import { causeOf, InputError } from "../support/errors.ts";
import { isFile, remove, staysInside } from "../support/files.ts";
import { folderAt, withTempFolder } from "../support/temp-folder.ts";

const SIDES = ["base", "tst"] as const;

/** The command's exit code decides. It works on copies, so it cannot change the baseline or the result. */
export function compareByCommand(
  { name, diffExitCodes, caseFiles }: Pick<OutputSpec, "name" | "diffExitCodes" | "caseFiles">,
  command: OutputCommand,
  pair: Record<"base" | "tst", Content>,
): Promise<{ same: boolean; report?: string[] }> {
  return withTempFolder(async (tempPath) => {
    const folder = caseFiles?.copies ?? (await copyAll(caseFiles, tempPath(), name));
    const own = staysInside(name) ? name : basename(name);
    const files = { base: posix.join("base", own), tst: posix.join("tst", own) };
    // Always afresh, as the command of another output may have changed them.
    for (const side of SIDES) await copyTo(join(folder, files[side]), pair[side]);
    const params = { ...command.params, ...files, workdir: caseFiles?.workdir ?? join(folder, "tst") };
    const run = await runSideCommand({ ...command, params, workdir: folder, tempPath });
    const { ending } = run;
    const crash = crashOfRun(run);
    if (crash) throw failureOf(`comparing ${name}`, run, crash.message);
    if ("verdict" in ending) throw failureOf(`comparing ${name}`, run, ending.message);
    if (ending.code === 0) return { same: true };
    if (diffExitCodes && !diffExitCodes.includes(ending.code))
      throw failureOf(`comparing ${name}`, run, `exit code ${ending.code} is not among its diffExitCodes`);
    const title = `${basename(command.command[0] ?? "")} finds a difference (exit code ${ending.code})`;
    return { same: false, report: [title, ...logOf(run)] };
  });
}

/** Lends `work` the files with one set of copies, which the commands of all of a case's outputs then share. */
export function withCopies<Result>(
  files: CaseFiles,
  work: (files: CaseFiles) => Promise<Result>,
): Promise<Result> {
  return withTempFolder(async (tempPath) => work({ ...files, copies: await copyAll(files, tempPath()) }));
}

export function contentsOf(parts: Map<string, Part>): Map<string, Content> {
  return new Map([...parts].flatMap(([name, { content }]) => (content ? [[name, content]] : [])));
}

/** The outputs of a stored result, in the form in which they would become baselines. */
export function storedOutputs(result: CaseResult, store: ResultStore): Map<string, Content> {
  return new Map(
    result.outputs.flatMap(({ name, tst }) => {
      const path = tst?.wholeHash ? store.pathOf(result, "whole", name) : store.tstIn(result, name);
      return tst && isFile(path) ? [[name, { path }]] : [];
    }),
  );
}

async function copyAll(files: CaseFiles | undefined, path: string, except?: string): Promise<string> {
  const folder = folderAt(path);
  for (const side of SIDES) {
    for (const [name, content] of files?.[side] ?? []) {
      if (name !== except && staysInside(name)) await copyTo(join(folder, side, name), content);
    }
  }
  return folder;
}

async function copyTo(path: string, content: Content): Promise<void> {
  try {
    // A command may have left a link here.
    remove(path);
    mkdirSync(dirname(path), { recursive: true });
    await writeFile(path, chunksOf(content));
  } catch (error) {
    const file = "path" in content ? content.path : path;
    throw new InputError(`cannot copy it for compareWith: ${causeOf(error)}`, { file });
  }
}
