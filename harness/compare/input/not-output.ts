// Recognises what version control or an editor left in place of an output. Shown as a difference, it would invite an
// accept, and the approved text would be lost.
import { InputError } from "../../support/errors.ts";
import type { Source } from "../types.ts";
import { ByteReader, CHUNK_BYTES } from "./byte-reader.ts";
import { open, type Side } from "./open.ts";
import { isBinary, SNIFF_BYTES } from "./sniff.ts";

/** The specification of Git LFS keeps a pointer below this size. */
export const POINTER_BYTES = 1024;
const POINTER = /^\uFEFF?version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\s[^]*^oid sha256:/my;
const LONGEST_MARKED_LINE = 1024;

const CONFLICT = "a merge conflict is still open here; resolve it, or take one side with git checkout --ours";
const DISPLACED =
  'this heading needs "#@ basecheck baseline 1" as the very first line of the file; put that line back, with nothing before it';
const DAMAGED = 'this seems to be a damaged heading; make it a line of its own that starts with "#@ case="';
/** A heading after whatever an editor or a formatter put before or between its marks. */
const HEADING = /(?<!\\#?)[#@][ \t]*case=("(?:[^"\\\n]|\\.)*")[ \t]+output="/y;
const LONGEST_GAP = 16;

/** Throws if the bytes are a Git LFS pointer. */
export function checkNotPointer(input: ByteReader): void {
  POINTER.lastIndex = 0;
  if (input.size >= POINTER_BYTES || !POINTER.test(input.slice(0, input.size).toString())) return;
  const fault = 'it is a Git LFS pointer, not the file itself; install Git LFS and run "git lfs pull"';
  throw new InputError(fault, { file: input.name });
}

/**
 * Throws if a baseline has an open merge conflict, or headings that were not read as such. Some engines do print such
 * text, so it is no fault where the result has it too.
 */
export function checkUndamaged(base: Side, tst?: Side): void {
  if (!(tst && hasConflict(base) && hasConflict(tst))) checkMerged(base);
  const headings = strayHeadingsIn(base);
  if (headings.length === 0) return;
  const printed = tst ? strayHeadingsIn({ ...tst, firstLine: base.firstLine }) : [];
  if (printed.length >= headings.length) return;
  const names = new Set(printed.map((heading) => heading.quotedCase));
  const stray = headings.find(({ quotedCase }) => !names.has(quotedCase)) ?? headings[0];
  if (stray) throw stray.fault();
}

const hasConflict = ({ input }: Side): boolean => !conflictsIn(input).next().done;

/** Throws if a text has an open merge conflict. */
export function checkMerged(side: Side): void {
  if (isBinary(side.input.slice(0, SNIFF_BYTES))) return;
  const [conflict] = conflictsIn(side.input);
  if (conflict) throw faultAt(side, conflict.start, CONFLICT);
}

/** Both checks, for a baseline that our comparator does not see as it is stored. */
export async function checkIsOutput(base: Source & { name: string }, tst?: Source): Promise<void> {
  const baseSide = await open(base, base.name, false);
  let tstSide: Side | undefined;
  try {
    checkNotPointer(baseSide.input);
    tstSide = tst && (await open(tst, "the result", false));
    checkUndamaged(baseSide, tstSide);
  } finally {
    baseSide.input.close();
    tstSide?.input.close();
  }
}

/** Throws if a merge conflict has a heading inside it, which leaves unknown what parts the file has. */
export function checkHeadingsMerged(bytes: Buffer, file: string): void {
  const input = ByteReader.of(file, bytes);
  for (const { start, end } of conflictsIn(input)) {
    if (bytes.subarray(start, end).includes("\n#@")) throw faultAt({ input, firstLine: 1 }, start, CONFLICT);
  }
}

/** What looks like a heading in the text of one output, and so may hide the part of another. */
export interface StrayHeading {
  /** The name of its case, as a JSON string. */
  quotedCase: string;
  fault(): InputError;
}

export function strayHeadingsIn(side: Side): StrayHeading[] {
  const { input, firstLine } = side;
  const start = input.slice(0, SNIFF_BYTES);
  // Only a whole file has a first line.
  const isWhole = firstLine === 1;
  if (isBinary(start) || (isWhole && /^\uFEFF?#@ basecheck baseline \d/.test(start.toString()))) return [];
  const headings: StrayHeading[] = [];
  for (const offset of offsetsOf(input, 'case="')) {
    const from = Math.max(0, offset - LONGEST_GAP);
    const text = input.slice(from, LONGEST_MARKED_LINE).toString("latin1");
    const before = text.slice(0, offset - from).trimEnd();
    HEADING.lastIndex = Math.max(0, before.length - 1);
    const quoted = HEADING.exec(text)?.[1];
    if (quoted === undefined) continue;
    const isIntact = (from === 0 ? /(^(ï»¿)?|[\r\n])#@$/ : /[\r\n]#@$/).test(before);
    // In a part, such a line was stored with a backslash, which marks it as output.
    if (isIntact && !isWhole) continue;
    const fault = isIntact ? DISPLACED : isWhole ? `${DAMAGED}, below "#@ basecheck baseline 1"` : DAMAGED;
    headings.push({
      quotedCase: Buffer.from(quoted, "latin1").toString(),
      fault: () => faultAt(side, offset, fault),
    });
  }
  return headings;
}

/** All three markers must stand in order and be equally long, so that no ruled line or banner is taken for one. */
function* conflictsIn(input: ByteReader): Generator<{ start: number; end: number }, undefined> {
  // Once a length of marker has no end, none of its later starts has one.
  const unended = new Set<number>();
  for (let from = 0; ; ) {
    const start = findLine(input, "<<<<<<<", /^<{7,}(?= \S)/, from);
    if (!start) return;
    from = start.offset + 1;
    const { length } = start.match;
    if (unended.has(length)) continue;
    const middle = findLine(input, "=======", new RegExp(`^={${length}}(?=[\r\n])`), from);
    const end = middle && findLine(input, ">>>>>>>", new RegExp(`^>{${length}} \\S`), middle.offset);
    if (!end) unended.add(length);
    else {
      yield { start: start.offset, end: end.offset };
      from = end.offset;
    }
  }
}

/** The first line from an offset on that starts with `prefix`, which is quick to search for, and matches `pattern`. */
function findLine(input: ByteReader, prefix: string, pattern: RegExp, from: number) {
  for (let position = from; position < input.size; position += CHUNK_BYTES) {
    const chunk = input.slice(position, CHUNK_BYTES + prefix.length - 1);
    for (let at = chunk.indexOf(prefix); at >= 0; at = chunk.indexOf(prefix, at + prefix.length)) {
      const offset = position + at;
      const before =
        at > 3 ? chunk.subarray(at - 4, at) : input.slice(Math.max(0, offset - 4), Math.min(offset, 4));
      if (!/(^\uFEFF?|[\r\n])$/.test(before.toString())) continue;
      const match = pattern.exec(input.slice(offset, LONGEST_MARKED_LINE).toString())?.[0];
      if (match !== undefined) return { offset, match };
    }
  }
  return undefined;
}

function* offsetsOf(input: ByteReader, text: string): Generator<number> {
  for (let position = 0; position < input.size; position += CHUNK_BYTES) {
    const chunk = input.slice(position, CHUNK_BYTES + text.length - 1);
    for (let at = chunk.indexOf(text); at >= 0; at = chunk.indexOf(text, at + text.length))
      yield position + at;
  }
}

function faultAt({ input, firstLine }: Side, offset: number, fault: string): InputError {
  let line = firstLine;
  for (let position = 0; position < offset; position += CHUNK_BYTES) {
    const chunk = input.slice(position, Math.min(CHUNK_BYTES, offset - position));
    for (let at = chunk.indexOf("\n"); at >= 0; at = chunk.indexOf("\n", at + 1)) line++;
  }
  return new InputError(fault, { file: input.name, line });
}
