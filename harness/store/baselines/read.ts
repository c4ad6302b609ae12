import { existsSync } from "node:fs";
import { dirname, posix } from "node:path";
import type { LineOrigins } from "../../compare/index.ts";
import { ByteReader } from "../../compare/input/byte-reader.ts";
import { checkIsOutput, checkNotPointer, POINTER_BYTES } from "../../compare/input/not-output.ts";
import { bytesOf, type Content, edgeOf } from "../../support/content.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { smallFileAt } from "../../support/small-files.ts";
import type { BaselineFile } from "./file.ts";
import { foreignFormatOf, mainPartOf } from "./file.ts";
import { hasParts, parseParts, type StoredPart } from "./parts.ts";
import { findSideFile, isSideFileName } from "./side-files.ts";

/** A smaller file is read whole, so that its hash and its comparison see the same bytes. */
const SMALL_BYTES = 1 << 20;
const LARGEST_PARTED_MEGABYTES = 500;

/** The baseline of one output of one case. */
export interface Part {
  case: string;
  output: string;
  /** None where a variant says that the output must not exist. */
  content?: Content;
  /** Where its text starts, for reports. */
  file: string;
  line: number;
  /** The name of the file of its own, if it has one. */
  sideFile?: string;
  /** Its heading and text as they stand in the file, to be written back untouched. */
  stored?: Buffer;
  /** The baseline is raw: this is all of it, or what its filters left of it. */
  raw?: "whole" | "filtered";
  /** Where the lines that its filters left stand in the file. */
  origins?: LineOrigins;
}

export async function readParts(baselineFile: BaselineFile): Promise<Part[]> {
  const { path, file } = baselineFile;
  const source = { path, gzip: path.endsWith(".gz") };
  const known = source.gzip ? undefined : smallFileAt(path);
  if (!known && !existsSync(path)) return [];
  const read = (atLeast: number) =>
    bytesOf(source, atLeast).catch((error: unknown) => {
      // A pointer cannot be unpacked.
      if (source.gzip && isFile(path))
        checkNotPointer(ByteReader.of(file, edgeOf(source, "start", POINTER_BYTES)));
      throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
    });
  const start = known ?? (await read(SMALL_BYTES));
  checkNotPointer(ByteReader.of(file, start));
  const format = await foreignFormatOf(baselineFile);
  const main = mainPartOf(baselineFile);
  const small = start.length < SMALL_BYTES;
  if (baselineFile.gold || (!format && !hasParts(start))) {
    const content = small ? { bytes: start } : source;
    // Damage may hide the parts of other cases. A file of one output is checked when it is compared with that output.
    if (!baselineFile.single) await checkIsOutput({ ...content, name: file });
    return [{ ...main, content, file, line: 1 }];
  }

  const bytes = small ? start : await read(LARGEST_PARTED_MEGABYTES << 20);
  if (bytes.length >= LARGEST_PARTED_MEGABYTES << 20) {
    throw new InputError(`a baseline with parts can have at most ${LARGEST_PARTED_MEGABYTES} MB`, { file });
  }
  if (format) {
    await checkIsOutput({ bytes, name: file });
    const outputs = new Map(baselineFile.parts.map((part) => [part.case, part.output]));
    return format
      .parse(bytes, file)
      .map((part) => ({ ...part, file, output: outputs.get(part.case) ?? "stdout" }));
  }
  return followFirstCase(
    parseParts(bytes, file).map((part) => partOf(part, baselineFile)),
    main.case,
  );
}

function partOf(
  { case: name, output, file: sideFile, absent, line, bytes, stored }: StoredPart,
  baselineFile: BaselineFile,
): Part {
  const part = { case: name, output, file: baselineFile.file, line, stored };
  if (sideFile === undefined) return { ...part, content: absent ? undefined : { bytes } };
  if (!isSideFileName(sideFile)) {
    throw new InputError(`"${sideFile}" must be files/NAME, or the name of a .bin file`, {
      file: baselineFile.file,
      line: line - 1,
    });
  }
  const path = findSideFile(baselineFile.path, sideFile);
  const file = posix.join(posix.dirname(baselineFile.file), relativePath(dirname(baselineFile.path), path));
  return { ...part, content: { path }, sideFile, file, line: 1 };
}

/** When a scenario gains subtests, what it had belongs to the first; when it loses them, it keeps that of `s0`. */
function followFirstCase(parts: Part[], first: string): Part[] {
  if (parts.some((part) => part.case === first)) return parts;
  const former = first === "" ? "s0" : "";
  return parts.map((part) => (part.case === former ? { ...part, case: first, stored: undefined } : part));
}
