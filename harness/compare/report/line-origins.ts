// Turns the lines of a filtered text into those of the file that it was made from, which an editor can open.
import { bisect } from "../../support/bisect.ts";
import { InputError } from "../../support/errors.ts";
import type { Comparison } from "../types.ts";
import { listedValues } from "./selection.ts";

/** Runs of lines: the first line of each in the text, and in the file. With no runs, no line is in the file. */
export interface LineOrigins {
  starts: number[];
  inFile: number[];
}

/** 0, which reports leave out, where the file has no such line. */
export function lineInFile({ starts, inFile }: LineOrigins, line: number): number {
  const run = bisect(starts.length, (at) => (starts[at] as number) <= line) - 1;
  return run < 0 ? 0 : (inFile[run] as number) + line - (starts[run] as number);
}

export function moveToFile(origins: LineOrigins, places: Iterable<{ baseLine?: number } | undefined>): void {
  for (const place of new Set(places))
    if (place?.baseLine) place.baseLine = lineInFile(origins, place.baseLine);
}

export function placesIn(comparison: Comparison): ({ baseLine?: number } | undefined)[] {
  const { differences, notable = [], alignmentGaveUp } = comparison;
  return [...differences, ...notable, ...listedValues(comparison), alignmentGaveUp];
}

/** Mends the place of an error that is about a line of the text. */
export function moveErrorToFile(origins: LineOrigins, file: string, error: unknown): void {
  if (!(error instanceof InputError) || !error.message.startsWith(`${file}:`)) return;
  const rest = error.message
    .slice(file.length)
    .replace(/^:(\d+)/, (_, line) => `:${lineInFile(origins, Number(line))}`);
  error.message = file + rest.replace(/^:0/, "");
}
