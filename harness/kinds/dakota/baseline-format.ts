// Dakota's .base, .pbase and .tst files: each subtest's lines under "Test Number N succeeded", "failed" or "skipped".

import type { BaselineFormat, ForeignPart } from "../../project/kind.ts";
import { bytesOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText, encodingOf } from "../../support/text.ts";
import type { Parallelism } from "./header.ts";

export const ENDINGS: Record<Parallelism, string> = { s: "base", p: "pbase" };

export const numberOf = (caseName: string): number => Number(caseName.slice(1));

export function headingOf(caseName: string, status: string): string {
  return `Test Number ${numberOf(caseName)} ${status}\n`;
}

export function recordsFailure(part?: ForeignPart): boolean {
  return /^Test Number \d+ failed/.test(part?.stored?.toString("latin1", 0, 64) ?? "");
}

export function baselineFormat(parallelism: Parallelism): BaselineFormat {
  return { parse: (bytes, file) => parse(bytes, file, parallelism), format: formatSubtests };
}

type ParsedPart = ForeignPart & { line: number };

function parse(bytes: Buffer, file: string, parallelism: Parallelism): ParsedPart[] {
  const plain = encodingOf(bytes.subarray(0, 2)).startsWith("utf16") ? Buffer.from(decodeText(bytes)) : bytes;
  // Latin-1 gives every byte back, so that a part which is not accepted stays as it is.
  const text = plain
    .toString("latin1")
    .replace(/^ï»¿/, "")
    .replace(/\r(?!\n)/g, "\n");
  const parts = new Map<string, ParsedPart>();
  let next = 1;
  for (const piece of text.split(/(?<=\n)(?=Test Number \d)/)) {
    const line = next;
    next += piece.split("\n").length - 1;
    if (piece.trim() === "") continue;
    const [heading = "", number, status] =
      /^Test Number (\d+)\s+(succeeded|failed|skipped).*\s?\n?/.exec(piece) ?? [];
    if (!status) throw new InputError('expected a line such as "Test Number 0 succeeded"', { file, line });
    const name = `${parallelism}${Number(number)}`;
    if (parts.has(name)) throw new InputError(`test ${number} has two baselines`, { file, line });
    const part = { case: name, stored: Buffer.from(piece.replace(/(?<!\n)$/, "\n"), "latin1") };
    const body = piece.slice(heading.length);
    // No output agrees with the record of a failure; a subtest that was skipped has no baseline yet.
    if (status === "failed") parts.set(name, { ...part, line, content: { bytes: part.stored } });
    else if (status === "skipped" || body.trim() === "") parts.set(name, { ...part, line });
    else parts.set(name, { ...part, line: line + 1, content: { bytes: Buffer.from(body, "latin1") } });
  }
  return [...parts.values()];
}

export async function formatSubtests(parts: ForeignPart[]): Promise<Buffer> {
  // Of two parts for one subtest, the later stands.
  const bySubtest = new Map<number, Buffer>();
  for (const part of parts) {
    if (part.stored) bySubtest.set(numberOf(part.case), part.stored);
    else if (part.content)
      bySubtest.set(numberOf(part.case), succeeded(part.case, await bytesOf(part.content)));
  }
  return Buffer.concat([...bySubtest].sort(([a], [b]) => a - b).map(([, bytes]) => bytes));
}

export function succeeded(caseName: string, lines: Buffer): Buffer {
  const ending = lines.length === 0 || lines.at(-1) === 0x0a ? "" : "\n";
  return Buffer.concat([Buffer.from(headingOf(caseName, "succeeded")), lines, Buffer.from(ending)]);
}
