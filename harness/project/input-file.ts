import { isBinary } from "../compare/input/sniff.ts";
import { Markers } from "../kinds/input/markers.ts";
import { edgeOf } from "../support/content.ts";
import { causeOf, InputError } from "../support/errors.ts";
import { fill } from "../support/placeholders.ts";
import { decodeText, encodingOf } from "../support/text.ts";
import type { Case, Scenario } from "./case.ts";

const LARGEST_MEGABYTES = 64;
const LARGEST_BYTES = LARGEST_MEGABYTES << 20;

export interface InputFile {
  bytes: Buffer;
  /** With their line ends. A binary file has none. */
  lines: string[];
}

export function readInputFile({ path, file }: Pick<Scenario, "path" | "file">): InputFile {
  let bytes: Buffer;
  try {
    bytes = edgeOf({ path }, "start", LARGEST_BYTES + 1);
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
  if (bytes.length > LARGEST_BYTES) {
    const fault = `a scenario can have at most ${LARGEST_MEGABYTES} MB; name large data in "files" instead`;
    throw new InputError(fault, { file });
  }
  return { bytes, lines: isBinary(bytes) ? [] : decodeText(bytes).split(/(?<=\n|\r(?!\n))/) };
}

/** What the engine is given: the subtest's lines, the matrix point filled in, and plain line ends. */
export function inputFor({ scenario, subtest, params, settings }: Case, { bytes, lines }: InputFile): Buffer {
  const { comment } = scenario.suite;
  let text = lines.join("");
  const original = text;
  if (subtest !== undefined && comment) {
    const markers = new Markers(comment, [
      ...new Set(scenario.cases.flatMap((testCase) => testCase.subtest ?? [])),
    ]);
    text = lines.map((line) => markers.apply(line, subtest)).join("");
  }
  text = fill(text, params);
  if (lines.length === 0 || (settings.verbatim && text === original)) return bytes;
  if (!settings.verbatim) text = text.replace(/\r\n?/g, "\n");
  const encoding = encodingOf(bytes);
  return Buffer.from(text, encoding === "latin1" ? "latin1" : "utf8");
}
