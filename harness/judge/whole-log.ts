// Notices a baseline that is a whole log, although the output that is held against it is filtered.
import type { Case } from "../project/case.ts";
import { declarationOf, type OutputSpec } from "../project/outputs.ts";
import type { Part } from "../store/baselines/read.ts";
import { bytesOf, type Content, sizeOf } from "../support/content.ts";
import { InputError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import { filteredPart } from "./baselines.ts";
import type { RunStep } from "./workers/step.ts";

/** How much of each text is looked at, in memory. Only for a gold file does the answer stop an accept. */
const MOST_GOLD_BYTES = 64 << 20;
const MOST_OWN_BYTES = 1 << 20;

export const WHOLE_LOG = "holds text that the filters take out; if it is a whole log, set rawBaseline";

export async function isWholeLog(
  testCase: Case,
  spec: OutputSpec,
  part: Part,
  tst: Content,
  runStep: RunStep,
): Promise<boolean> {
  const isFiltered = spec.filters.length > 0 || spec.values.length > 0;
  // What stands under a heading was stored by us, and so was filtered.
  if (!isFiltered || spec.keepsRaw || spec.compareWith || !part.content || part.stored) return false;
  const refiltered = async (bytes: Buffer) => {
    try {
      const { content } = await filteredPart({ ...part, content: { bytes } }, testCase, runStep);
      return content && decodeText(await bytesOf(content));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const limit = declarationOf(testCase, spec.name)?.baseline ? MOST_GOLD_BYTES : MOST_OWN_BYTES;
  const baseBytes = await firstLines(part.content, limit);
  const [base, filteredBase] = [decodeText(baseBytes), await refiltered(baseBytes)];
  if (filteredBase === base) return false;
  if (baseBytes.length > limit / 2 && sizeOf(tst) < baseBytes.length / 2) return true;

  const tstBytes = await firstLines(tst, limit);
  const output = decodeText(tstBytes);
  if ((await refiltered(tstBytes)) === output) return true;
  // These filters change even their own result, so it proves nothing that they change the baseline.
  const distance = (text: string) => Math.abs(text.split("\n").length - output.split("\n").length);
  return filteredBase !== undefined && distance(filteredBase) < distance(base);
}

/** Whole lines only, as a filter may drop a line that is cut short. */
async function firstLines(content: Content, limit: number): Promise<Buffer> {
  const bytes = await bytesOf(content, limit);
  return bytes.length < limit ? bytes : bytes.subarray(0, bytes.lastIndexOf("\n", limit - 1) + 1);
}
