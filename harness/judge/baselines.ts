// Stored baselines, made ready to compare.

import { writeFile } from "node:fs/promises";
import type { Source } from "../compare/index.ts";
import type { Case } from "../project/case.ts";
import { specOf } from "../project/outputs.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { Part } from "../store/baselines/read.ts";
import type { CaseResult, OutputResult } from "../store/results/result.ts";
import type { ResultStore } from "../store/results/store.ts";
import type { Content } from "../support/content.ts";
import { bytesOf, chunksOf, hashOfData, sizeOf } from "../support/content.ts";
import { CaseError, causeOf, InputError } from "../support/errors.ts";
import { moveFile } from "../support/files.ts";
import { lastingPath, withTempFolder } from "../support/temp-folder.ts";
import { remasked } from "./extract/old-masks.ts";
import { prepare } from "./extract/prepare.ts";
import { hashStep } from "./hash-step.ts";
import { guardRegexes } from "./workers/guard-regexes.ts";
import { type RunStep, runHere } from "./workers/step.ts";
import { JudgingStopped } from "./workers/within-limits.ts";

const EMPTY: Content = { bytes: Buffer.alloc(0) };
const MOST_BYTES_IN_MEMORY = 1 << 20;

/** The baseline of each output of a case, or of one of its sections, as it is compared: raw, for one that is `unconverted`. */
export async function comparableBaselines(
  baselines: Baselines,
  testCase: Case,
  { name, outputs }: { name: string; outputs: Pick<OutputResult, "name" | "unconverted">[] },
): Promise<Map<string, Part>> {
  const produced = outputs.map((output) => output.name);
  const stored = await baselines.of(testCase, name, produced);
  const unconverted = new Set(outputs.flatMap((output) => (output.unconverted ? output.name : [])));
  const others = new Map([...stored].filter(([output]) => !unconverted.has(output)));
  return new Map([...stored, ...(await comparableParts(others, testCase))]);
}

export async function comparableParts(
  stored: Map<string, Part>,
  testCase: Case,
  runStep = guardRegexes(testCase.settings.timeout),
  pathFor = lastingPath,
): Promise<Map<string, Part>> {
  const parts = new Map(stored);
  for (const [output, part] of stored) {
    if (part.raw === "whole") parts.set(output, await filteredPart(part, testCase, runStep, pathFor));
    else if (part.content) parts.set(output, await remaskedPart(part, part.content, testCase, runStep));
  }
  return parts;
}

async function remaskedPart(part: Part, stored: Content, testCase: Case, runStep: RunStep): Promise<Part> {
  try {
    return { ...part, content: (await remasked(specOf(testCase, part.output), stored, runStep)) ?? stored };
  } catch (error) {
    throw unreadable(part.file, error);
  }
}

/** A raw baseline after the same conversion and filters as the output. A large one goes to `pathFor` its hash. */
export async function filteredPart(
  part: Part,
  testCase: Case,
  runStep = guardRegexes(testCase.settings.timeout),
  pathFor = lastingPath,
): Promise<Part> {
  const { content, output, file } = part;
  if (!content) return part;
  return withTempFolder(async (tempPath) => {
    const raw = { path: tempPath() };
    await writeFile(raw.path, chunksOf(content));
    const folders = { project: testCase.scenario.suite.projectRoot };
    try {
      const spec = specOf(testCase, output);
      const prepared = await prepare(spec, raw, folders, tempPath, { runStep, tracksLines: !spec.convert });
      // No line that a converter prints is a line of the file.
      const origins = spec.convert ? { starts: [], inFile: [] } : prepared.origins;
      const filtered = { ...part, line: 1, raw: "filtered" as const, origins };
      if (!("path" in prepared.content) || sizeOf(prepared.content) <= MOST_BYTES_IN_MEMORY)
        return { ...filtered, content: { bytes: await bytesOf(prepared.content) } };
      const path = pathFor(prepared.hash);
      moveFile(prepared.content.path, path);
      return { ...filtered, content: { path } };
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      const unusable = new InputError(error.message, { file });
      unusable.cause = error;
      throw unusable;
    }
  });
}

/** The file with the text of a stored output. One that the run had no need to convert is converted now. */
export async function comparableTst(
  testCase: Case,
  result: CaseResult,
  output: string,
  store: ResultStore,
): Promise<string> {
  const stored = store.tstIn(result, output);
  if (!result.outputs.some(({ name, unconverted }) => name === output && unconverted)) return stored;
  const part = { case: result.name, output, content: { path: stored }, file: store.shown(stored), line: 1 };
  const { content = EMPTY } = await filteredPart(part, testCase);
  if ("path" in content) return content.path;
  const path = lastingPath(hashOfData(content.bytes));
  await writeFile(path, content.bytes);
  return path;
}

export function sourceOf({ content = EMPTY, file, line, origins }: Part): Source & { name: string } {
  return { ...("path" in content ? { path: content.path } : content), name: file, firstLine: line, origins };
}

/** What a result records of the baseline that judged it. */
export async function baseOf(
  { content = EMPTY, file, line }: Part,
  runStep = runHere,
): Promise<Required<OutputResult>["base"]> {
  try {
    return { file, line, hash: await runStep(hashStep, { name: file, content }) };
  } catch (error) {
    throw unreadable(file, error);
  }
}

function unreadable(file: string, error: unknown): Error {
  if (error instanceof JudgingStopped) return error;
  return new InputError(`cannot read it: ${causeOf(error)}`, { file });
}
