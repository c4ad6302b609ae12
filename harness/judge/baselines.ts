// Stored baselines, made ready to compare.

import { writeFile } from "node:fs/promises";
import type { Source } from "../compare/index.ts";
import type { Case } from "../project/case.ts";
import { specOf } from "../project/outputs.ts";
import type { Baselines } from "../store/baselines/baselines.ts";
import type { Part } from "../store/baselines/read.ts";
import type { OutputResult } from "../store/results/result.ts";
import type { Content } from "../support/content.ts";
import { bytesOf, chunksOf, hashOf } from "../support/content.ts";
import { CaseError, causeOf, InputError } from "../support/errors.ts";
import { withTempFolder } from "../support/temp-folder.ts";
import { FolderMask } from "./extract/folders.ts";
import { remasked } from "./extract/old-masks.ts";
import { prepare } from "./extract/prepare.ts";

const EMPTY: Content = { bytes: Buffer.alloc(0) };

/** The baseline of each output of a case, or of one of its sections, as it is compared. */
export async function comparableBaselines(
  baselines: Baselines,
  testCase: Case,
  { name, outputs }: { name: string; outputs: { name: string }[] },
): Promise<Map<string, Part>> {
  const produced = outputs.map((output) => output.name);
  return comparableParts(await baselines.of(testCase, name, produced), testCase);
}

export async function comparableParts(stored: Map<string, Part>, testCase: Case): Promise<Map<string, Part>> {
  const parts = new Map(stored);
  for (const [output, part] of stored) {
    if (part.raw === "whole") parts.set(output, await filteredPart(part, testCase));
    else if (part.content) parts.set(output, await remaskedPart(part, part.content, testCase));
  }
  return parts;
}

async function remaskedPart(part: Part, stored: Content, testCase: Case): Promise<Part> {
  try {
    return { ...part, content: (await remasked(specOf(testCase, part.output), stored)) ?? stored };
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file: part.file });
  }
}

/** A raw baseline after the same conversion and filters as the output. */
export async function filteredPart(part: Part, testCase: Case): Promise<Part> {
  const { content, output, file } = part;
  if (!content) return part;
  return withTempFolder(async (tempPath) => {
    const raw = { path: tempPath() };
    await writeFile(raw.path, chunksOf(content));
    const folders = new FolderMask({ project: testCase.scenario.suite.projectRoot });
    try {
      const bytes = await bytesOf(await prepare(specOf(testCase, output), raw, folders, tempPath));
      return { ...part, content: { bytes }, line: 1, raw: "filtered" };
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      const unusable = new InputError(error.message, { file });
      unusable.cause = error;
      throw unusable;
    }
  });
}

export function sourceOf({ content = EMPTY, file, line, raw }: Part): Source {
  const name = raw === "filtered" ? `${file} (filtered)` : file;
  return { ...("path" in content ? { path: content.path } : content), name, firstLine: line };
}

/** What a result records of the baseline that judged it. */
export async function baseOf({ content = EMPTY, file, line }: Part): Promise<Required<OutputResult>["base"]> {
  try {
    return { file, line, hash: await hashOf(content) };
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
}
