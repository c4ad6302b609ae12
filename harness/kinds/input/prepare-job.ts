import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { PreparedJob } from "../../exec/adapters/engine.ts";
import type { Stream } from "../../exec/supervise.ts";
import { type Case, inputNameOf } from "../../project/case.ts";
import { type DeclaredFile, filesMatching } from "../../project/declared-files.ts";
import type { InputFile } from "../../project/input-file.ts";
import { isListed, isStream } from "../../project/outputs.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import type { Session } from "../../run/session.ts";
import { goldFilesOf } from "../../store/baselines/gold.ts";
import { nodeZlib } from "../../support/builtins.ts";
import { CaseError, causeOf } from "../../support/errors.ts";
import { copyInto, relativePath, staysInside } from "../../support/files.ts";
import { fill, fillEach } from "../../support/placeholders.ts";
import { encodingOf } from "../../support/text.ts";
import { Markers } from "./markers.ts";

export interface Inputs {
  input: InputFile;
  files: DeclaredFile[];
}

/** Fills the case's `folder` and describes the job. A case that runs in its scenario's folder finds its files there. */
export function prepareJob(
  testCase: Case,
  { input, files }: Inputs,
  folder: string,
  { options }: Session,
): Omit<PreparedJob, Stream> {
  const { settings, scenario } = testCase;
  const inPlace = settings.workdir === "scenario";
  const workdir = inPlace ? dirname(scenario.path) : folder;
  if (inPlace) protectBaselines(testCase, workdir, goldFilesOf(testCase));
  const packed = files.find(({ isPacked }) => isPacked);
  if (inPlace && packed)
    throw new CaseError(`${packed.name} is gzipped, and with workdir=scenario nothing is unpacked`);
  if (!inPlace) for (const file of files) placeFile(file, folder);

  const bytes = inputFor(testCase, input);
  const name = inputNameOf(scenario);
  const isAsStored = !scenario.naming?.isPacked && bytes.equals(input.bytes);
  const path = inPlace && isAsStored ? scenario.path : join(folder, name);
  if (path !== scenario.path) {
    if (existsSync(path)) rmSync(path);
    writeFileSync(path, bytes, { mode: bytes.toString("latin1", 0, 2) === "#!" ? 0o777 : 0o666 });
  }
  // The bare name is short enough for a Fortran buffer, and the same in every run.
  const argument = dirname(path) === workdir ? name.replace(/^-/, "./-") : path;
  const params = {
    ...testCase.placeholders,
    workdir,
    slots: String(settings.slots),
    seed: String(options.seed ?? DEFAULT_SEED),
    input: argument,
  };
  const [stdinFile] = testCase.stdinFile ? filesMatching(testCase.stdinFile, scenario) : [];
  let stdin = path;
  if (stdinFile) stdin = inPlace ? stdinFile.path : join(folder, stdinFile.name);
  return {
    id: testCase.id,
    workdir,
    input: path,
    stdin: settings.stdin ? stdin : undefined,
    args: settings.args.map((argument) => fill(argument, params)),
    env: fillEach(settings.env, params),
    params,
  };
}

function placeFile({ path, name, isPacked }: DeclaredFile, folder: string): void {
  const target = join(folder, name);
  copyInto(path, target);
  if (!isPacked) return;
  try {
    const bytes = nodeZlib().gunzipSync(readFileSync(target));
    rmSync(target);
    writeFileSync(target, bytes);
  } catch (error) {
    throw new CaseError(`cannot unpack ${name}.gz: ${causeOf(error)}`);
  }
}

/** What the engine is given: the subtest's lines, the matrix point filled in, and plain line ends. */
export function inputFor({ scenario, subtest, params, settings }: Case, { bytes, lines }: InputFile): Buffer {
  const { comment } = scenario.suite;
  let text = lines.join("");
  const original = text;
  if (subtest !== undefined && comment) {
    const markers = new Markers(comment, scenario.subtests);
    text = lines.map((line) => markers.apply(line, subtest)).join("");
  }
  text = fill(text, params);
  if (lines.length === 0 || (settings.verbatim && text === original)) return bytes;
  if (!settings.verbatim) text = text.replace(/\r\n?/g, "\n");
  const encoding = encodingOf(bytes);
  return Buffer.from(text, encoding === "latin1" ? "latin1" : "utf8");
}

/** An engine that writes over its own baseline would always agree with it. */
function protectBaselines(
  testCase: Case,
  workdir: string,
  baselineFiles: { path: string; file: string }[],
): void {
  for (const { path, file } of baselineFiles) {
    const name = relativePath(workdir, path);
    if (staysInside(name) && isListed(testCase, isStream(name) ? `./${name}` : name)) {
      throw new CaseError(`${file} is both a baseline and an output, so the engine would overwrite it`);
    }
  }
}
