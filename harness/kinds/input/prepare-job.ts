import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { PreparedJob } from "../../exec/adapters/engine.ts";
import type { Stream } from "../../exec/supervise.ts";
import { type Case, placeholdersOf } from "../../project/case.ts";
import { type DeclaredFile, expand } from "../../project/declared-files.ts";
import { type InputFile, inputFor } from "../../project/input-file.ts";
import { declarationOf, isStream } from "../../project/outputs.ts";
import type { RunContext } from "../../run/context.ts";
import { DEFAULT_SEED } from "../../run/seed.ts";
import { goldFilesOf } from "../../store/baselines/gold.ts";
import { CaseError } from "../../support/errors.ts";
import { relativePath, staysInside } from "../../support/files.ts";
import { fill, fillEach } from "../../support/placeholders.ts";

export interface Inputs {
  input: InputFile;
  files: DeclaredFile[];
}

/** Fills the case's `folder` and describes the job. A case that runs in its scenario's folder finds its files there. */
export function prepareJob(
  testCase: Case,
  { input, files }: Inputs,
  folder: string,
  { project, options }: RunContext,
): Omit<PreparedJob, Stream> {
  const { settings, scenario } = testCase;
  const inPlace = settings.workdir === "scenario";
  const workdir = inPlace ? dirname(scenario.path) : folder;
  if (inPlace) protectBaselines(testCase, workdir, goldFilesOf(testCase, project));
  else for (const { path, name } of files) copyInto(path, join(folder, name));

  const bytes = inputFor(testCase, input);
  const name = basename(scenario.path);
  const path = inPlace && bytes.equals(input.bytes) ? scenario.path : join(folder, name);
  if (path !== scenario.path) {
    if (existsSync(path)) rmSync(path);
    writeFileSync(path, bytes, { mode: bytes.toString("latin1", 0, 2) === "#!" ? 0o777 : 0o666 });
  }
  // The bare name is short enough for a Fortran buffer, and the same in every run.
  const argument = dirname(path) === workdir ? name.replace(/^-/, "./-") : path;
  const params = {
    ...placeholdersOf(testCase, project),
    workdir,
    slots: String(settings.slots),
    seed: String(options.seed ?? DEFAULT_SEED),
    input: argument,
  };
  const [fed] = typeof settings.stdin === "string" ? expand(settings.stdin, testCase, project) : [];
  const stdin = fed && (inPlace ? fed.path : join(folder, fed.name));
  return {
    id: testCase.id,
    workdir,
    input: path,
    stdin: settings.stdin ? (stdin ?? path) : undefined,
    args: settings.args.map((argument) => fill(argument, params)),
    env: fillEach(settings.env, params),
    params,
  };
}

/** An engine that writes over its own baseline would always agree with it. */
function protectBaselines(
  testCase: Case,
  workdir: string,
  baselineFiles: { path: string; file: string }[],
): void {
  for (const { path, file } of baselineFiles) {
    const name = relativePath(workdir, path);
    if (staysInside(name) && declarationOf(isStream(name) ? `./${name}` : name, testCase)) {
      throw new CaseError(`${file} is both a baseline and an output, so the engine would overwrite it`);
    }
  }
}

/** A copy, so that no engine can change the original; and a writable one, so that it can be replaced. */
export function copyInto(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  rmSync(to, { force: true });
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  chmodSync(to, statSync(to).mode | 0o200);
}
