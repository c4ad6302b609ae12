import { ByteReader } from "../compare/input/byte-reader.ts";
import { checkNotPointer } from "../compare/input/not-output.ts";
import { isBinary } from "../compare/input/sniff.ts";
import { nodeZlib } from "../support/builtins.ts";
import { edgeOf } from "../support/content.ts";
import { CaseError, causeOf, codeOf, InputError } from "../support/errors.ts";
import { smallFileAt } from "../support/small-files.ts";
import { decodeText } from "../support/text.ts";
import type { ScenarioFile } from "./kind.ts";

const LARGEST_MEGABYTES = 64;
const LARGEST_BYTES = LARGEST_MEGABYTES << 20;
const TOO_LARGE = `a scenario can have at most ${LARGEST_MEGABYTES} MB; name large data in "files" instead`;

export interface InputFile {
  bytes: Buffer;
  /** With their line ends. A binary file has none. */
  lines: string[];
}

/** A scenario's file, or the `bytes` that stand in for it. */
export function readInputFile({
  path,
  file,
  naming,
  bytes: given,
}: Pick<ScenarioFile, "path" | "file" | "naming" | "bytes">): InputFile {
  let bytes: Buffer;
  try {
    bytes = given ?? smallFileAt(path) ?? edgeOf({ path }, "start", LARGEST_BYTES + 1);
    if (naming?.isPacked && !given) bytes = nodeZlib().gunzipSync(bytes, { maxOutputLength: LARGEST_BYTES });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw new InputError(TOO_LARGE, { file });
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
  if (bytes.length > LARGEST_BYTES) throw new InputError(TOO_LARGE, { file });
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
