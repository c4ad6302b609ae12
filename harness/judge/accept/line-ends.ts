// Git gives a checkout on Windows other line ends than the job that made a result had. The text is still the same.

import { createHash } from "node:crypto";
import type { Case } from "../../project/case.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { scenarioHashOf } from "../../project/fingerprint.ts";
import { readInputFile } from "../../project/input-file.ts";
import type { Content } from "../../support/content.ts";
import { chunksOf } from "../../support/content.ts";

/** Up to this many files, any of them may have been converted. Beyond it, all or none must have been. */
const MOST_FILES_APART = 12;

/** The hashes that a content has in checkouts with LF and with CRLF. They are equal where git converts nothing. */
export async function hashesInCheckouts(content: Content): Promise<[lf: string, crlf: string]> {
  const [asItIs, lf, crlf] = [createHash("sha256"), createHash("sha256"), createHash("sha256")];
  let isBinary = false;
  let heldBack = "";
  for await (const chunk of chunksOf(content)) {
    asItIs.update(chunk);
    isBinary ||= chunk.includes(0);
    if (isBinary) continue;
    const text = heldBack + chunk.toString("latin1");
    heldBack = text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - heldBack.length).replaceAll("\r\n", "\n");
    lf.update(lines, "latin1");
    crlf.update(lines.replaceAll("\n", "\r\n"), "latin1");
  }
  if (!isBinary) return [lf.update(heldBack).digest("hex"), crlf.update(heldBack).digest("hex")];
  const hash = asItIs.digest("hex");
  return [hash, hash];
}

/** Whether the scenario and its files had this hash in some checkout of what they are now. */
export async function hadInSomeCheckout(testCase: Case, scenarioHash: string): Promise<boolean> {
  const files = declaredFiles(testCase);
  const choices = [await hashesInCheckouts({ bytes: readInputFile(testCase.scenario).bytes })];
  for (const { path } of files) choices.push(await hashesInCheckouts({ path }));
  return combinationsOf(choices).some(([input = "", ...hashes]) => {
    const named = files.map(({ name }, index) => ({ name, hash: hashes[index] ?? "" }));
    return scenarioHashOf(input, named) === scenarioHash;
  });
}

function combinationsOf(choices: [string, string][]): string[][] {
  if (choices.filter(([lf, crlf]) => lf !== crlf).length > MOST_FILES_APART) {
    return [choices.map(([lf]) => lf), choices.map(([, crlf]) => crlf)];
  }
  return choices.reduce<string[][]>(
    (starts, choice) => starts.flatMap((start) => [...new Set(choice)].map((hash) => [...start, hash])),
    [[]],
  );
}
