// The list of members at the end of a zip archive, with the 64-bit extensions.
import { InputError } from "../../../support/errors.ts";
import { checkHolds } from "../../arrays/limits.ts";
import type { ByteReader } from "../byte-reader.ts";
import { textOfBytes } from "../text-of-bytes.ts";

export interface Member {
  name: string;
  isDeflated: boolean;
  /** Where its header begins, and where its bytes do. */
  start: number;
  offset: number;
  packedSize: number;
  size: number;
  crc: number;
}

/** The mark that each kind of record begins with, and the length of its fixed part. */
const RECORDS = {
  member: ["PK\x03\x04", 30],
  entry: ["PK\x01\x02", 46],
  end: ["PK\x05\x06", 22],
  locator: ["PK\x06\x07", 20],
  wideEnd: ["PK\x06\x06", 56],
} as const;

const LONGEST_COMMENT = 0xffff;
/** In place of a size or an offset, it says that the real one is in the entry's extra field. */
const WIDE = 0xffff_ffff;
const [STORED, DEFLATED] = [0, 8];

export function firstMemberName(start: Buffer): string | undefined {
  const [mark, length] = RECORDS.member;
  if (start.length < length || start.toString("latin1", 0, 4) !== mark) return undefined;
  return start.toString("latin1", length, length + start.readUInt16LE(26));
}

export function listMembers(input: ByteReader, most: number): Member[] {
  const { count, offset, length } = findDirectory(input);
  if (count > most) throw new InputError(`it has more than ${most} members`, { file: input.name });
  let at = offset;
  const members = Array.from({ length: count }, () => {
    const entry = recordAt(input, "entry", at);
    const [nameLength, extraLength] = [entry.readUInt16LE(28), entry.readUInt16LE(30)];
    checkHolds(input, at + entry.length, nameLength + extraLength, "its list of members");
    const rest = input.slice(at + entry.length, nameLength + extraLength);
    at += entry.length + rest.length + entry.readUInt16LE(32);
    return memberOf(input, entry, textOfBytes(rest.subarray(0, nameLength)), rest.subarray(nameLength));
  });
  // A count that is too small would hide a member, and members that overlap could unpack without end.
  const packed = members.reduce((sum, { packedSize }) => sum + packedSize, 0);
  if (at !== offset + length || packed > offset) throw damaged(input);
  if (offset > 0 && !members.some(({ start }) => start === 0)) throw holdsMore(input);
  return members;
}

function findDirectory(input: ByteReader): { count: number; offset: number; length: number } {
  const from = Math.max(0, input.size - RECORDS.end[1] - LONGEST_COMMENT);
  const found = input.slice(from, input.size - from).lastIndexOf(RECORDS.end[0], undefined, "latin1");
  if (found < 0) throw damaged(input);
  const end = recordAt(input, "end", from + found);
  const locator = findRecord(input, "locator", from + found - RECORDS.locator[1]);
  const wide = locator && recordAt(input, "wideEnd", wideAt(locator, 8));
  const directory = wide
    ? { count: wideAt(wide, 32), length: wideAt(wide, 40), offset: wideAt(wide, 48) }
    : { count: end.readUInt16LE(10), length: end.readUInt32LE(12), offset: end.readUInt32LE(16) };
  const wideLength = wide ? RECORDS.wideEnd[1] + RECORDS.locator[1] : 0;
  const size = directory.offset + directory.length + wideLength + end.length + end.readUInt16LE(20);
  if (size < input.size) throw holdsMore(input);
  return directory;
}

function memberOf(input: ByteReader, entry: Buffer, name: string, extra: Buffer): Member {
  const method = entry.readUInt16LE(10);
  if (entry.readUInt16LE(8) & 1 || (method !== STORED && method !== DEFLATED))
    throw new InputError(`${name} is encrypted, or packed by another method than deflate`, {
      file: input.name,
    });
  const wide = wideNumbersIn(extra);
  const [size = 0, packedSize = 0, start = 0] = [24, 20, 42].map((at) =>
    entry.readUInt32LE(at) === WIDE ? (wide.shift() ?? WIDE) : entry.readUInt32LE(at),
  );
  const header = recordAt(input, "member", start);
  const offset = start + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  checkHolds(input, offset, packedSize, name);
  if (method === STORED && size !== packedSize) throw damaged(input);
  return {
    name,
    isDeflated: method === DEFLATED,
    start,
    offset,
    packedSize,
    size,
    crc: entry.readUInt32LE(16),
  };
}

function wideNumbersIn(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, index) => wideAt(field, 8 * index));
  }
  return [];
}

const wideAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function findRecord(input: ByteReader, kind: keyof typeof RECORDS, at: number): Buffer | undefined {
  const [mark, length] = RECORDS[kind];
  const record = at >= 0 && at + length <= input.size ? input.slice(at, length) : undefined;
  return record?.toString("latin1", 0, 4) === mark ? record : undefined;
}

function recordAt(input: ByteReader, kind: keyof typeof RECORDS, at: number): Buffer {
  const record = findRecord(input, kind, at);
  if (!record) throw damaged(input);
  return record;
}

const damaged = ({ name }: ByteReader) =>
  new InputError("it is cut short or damaged: its list of members cannot be read", { file: name });

/** As after several calls of `numpy.savez` on one open file. */
const holdsMore = ({ name }: ByteReader) =>
  new InputError("it has bytes outside its archive, which would go unchecked", { file: name });
