// A rejection is a small file beside a result. It holds the result's hash, so it lapses with the next run.
import { readFileSync, writeFileSync } from "node:fs";
import type { CaseResult } from "../../store/results/result.ts";
import type { ResultStore } from "../../store/results/store.ts";
import { hashOfData } from "../../support/content.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { isFile, remove } from "../../support/files.ts";

const stampOf = (result: CaseResult): string => hashOfData(JSON.stringify(result));

export function isRejected(result: CaseResult, store: ResultStore): boolean {
  const path = store.pathOf(result, "rejected");
  return isFile(path) && readFileSync(path, "utf8") === stampOf(result);
}

export function setRejected(result: CaseResult, store: ResultStore, rejected: boolean): void {
  const path = store.pathOf(result, "rejected");
  try {
    if (rejected) writeFileSync(path, stampOf(result));
    else remove(path);
  } catch (error) {
    throw new InputError(`cannot write it: ${causeOf(error)}`, { file: store.shown(path) });
  }
}
