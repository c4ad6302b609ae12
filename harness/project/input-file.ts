import { ByteReader } from "../compare/input/byte-reader.ts";
import { checkNotPointer } from "../compare/input/not-output.ts";
import { isBinary } from "../compare/input/sniff.ts";
import { edgeOf } from "../support/content.ts";
import { CaseError, causeOf, InputError } from "../support/errors.ts";
import { smallFileAt } from "../support/small-files.ts";
import { decodeText } from "../support/text.ts";
import type { ScenarioFile } from "./kind.ts";

const LARGEST_MEGABYTES = 64;
const LARGEST_BYTES = LARGEST_MEGABYTES << 20;

export interface InputFile {
  bytes: Buffer;
  /** With their line ends. A binary file has none. */
  lines: string[];
}

/** A scenario's file, or the `bytes` that stand in for it. */
export function readInputFile({
  path,
  file,
  bytes: given,
}: Pick<ScenarioFile, "path" | "file" | "bytes">): InputFile {
  let bytes: Buffer;
  try {
    bytes = given ?? smallFileAt(path) ?? edgeOf({ path }, "start", LARGEST_BYTES + 1);
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
  if (bytes.length > LARGEST_BYTES) {
    const fault = `a scenario can have at most ${LARGEST_MEGABYTES} MB; name large data in "files" instead`;
    throw new InputError(fault, { file });
  }
  return {
    bytes,
    lines: isBinary(bytes, { allowsStray: false }) ? [] : decodeText(bytes).split(/(?<=\n|\r(?!\n))/),
  };
}

/** Throws a `CaseError` if version control left a pointer in place of the scenario. */
export function checkIsInput({ bytes }: InputFile, file: string): void {
  try {
    checkNotPointer(ByteReader.of(file, bytes));
  } catch (error) {
    // The other scenarios can still run.
    throw error instanceof InputError ? new CaseError(error.message) : error;
  }
}
