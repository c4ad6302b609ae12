// The files that a code scenario gave to `t.engine.runFile`. Only a run can tell them, so no fingerprint covers them.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Case } from "../../project/case.ts";
import { hashOfData } from "../../support/content.ts";
import { statOf } from "../../support/file-stamp.ts";
import { decodeText } from "../../support/text.ts";
import type { ResultBasis } from "./result.ts";

/** Results move between checkouts, whose line ends may differ. */
export function hashOfEngineInput(text: string): string {
  return hashOfData(text.replaceAll("\r\n", "\n"));
}

/** The first of a result's inputs that is not as it was in the run. */
export function changedEngineInput(
  { scenario }: Case,
  basis: ResultBasis | undefined,
  { orMissing = false } = {},
): string | undefined {
  return Object.entries(basis?.engineInputs ?? {}).find(([file, hash]) => {
    const path = resolve(scenario.suite.projectRoot, file);
    return statOf(path)?.isFile() ? hashOfEngineInput(decodeText(readFileSync(path))) !== hash : orMissing;
  })?.[0];
}
