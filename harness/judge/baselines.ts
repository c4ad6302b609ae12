import { writeFile } from "node:fs/promises";
import type { Case } from "../project/case.ts";
import type { Project } from "../project/config/project.ts";
import type { Part } from "../store/baselines/read.ts";
import { bytesOf, chunksOf } from "../support/content.ts";
import { CaseError, InputError } from "../support/errors.ts";
import { withTempFolder } from "../support/scratch.ts";
import { FolderMask } from "./extract/folders.ts";
import { prepare } from "./extract/prepare.ts";

/** A raw baseline as it is compared: after the same conversion and filters as the output. */
export async function comparable(part: Part, testCase: Case, project: Project): Promise<Part> {
  const { content, output, file } = part;
  if (!content) return part;
  return withTempFolder(async (tempPath) => {
    const raw = { path: tempPath() };
    await writeFile(raw.path, chunksOf(content));
    const folders = new FolderMask({ project: project.root });
    try {
      const bytes = await bytesOf(await prepare(output, raw, { testCase, project, folders, tempPath }));
      return { ...part, content: { bytes }, line: 1, filtered: true };
    } catch (error) {
      throw error instanceof CaseError ? new InputError(error.message, { file }) : error;
    }
  });
}
