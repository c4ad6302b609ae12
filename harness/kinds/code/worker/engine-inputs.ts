// Notes the files that `t.engine.runFile` reads, so that a result is known to be stale once one has changed.
import { readFileSync, statSync } from "node:fs";
import { hashOfEngineInput } from "../../../store/results/engine-inputs.ts";
import { relativePath } from "../../../support/files.ts";
import { decodeText } from "../../../support/text.ts";

const ofWorker = new Map<string, string>();
const ofCase = new Map<string, string>();

export function readEngineInput(path: string, projectRoot: string, workdir: string): string {
  const text = decodeText(readFileSync(path));
  // What a scenario writes for itself is no source, and may be gone or written over by the end of the run.
  const isGenerated = path.startsWith(workdir) || statSync(path).ctimeMs >= performance.timeOrigin;
  if (isGenerated) return text;
  const hash = hashOfEngineInput(text);
  for (const inputs of [ofWorker, ofCase]) inputs.set(relativePath(projectRoot, path), hash);
  return text;
}

/** The hashes of the inputs of the case that has ended. A shared fixture may have run those of any earlier one. */
export function takeEngineInputs(usedShared: boolean): Record<string, string> | undefined {
  const inputs = [...(usedShared ? ofWorker : ofCase)];
  ofCase.clear();
  return inputs.length > 0 ? Object.fromEntries(inputs) : undefined;
}
