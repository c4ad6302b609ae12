import { isUtf8 } from "node:buffer";
import { type ByteReader, CHUNK_BYTES } from "./byte-reader.ts";
import { MOST_LINE_BYTES, refuseCrowdedLine, refuseLongLine } from "./line-limits.ts";

/** The fast path reads whole words, so it looks a little past a line's end. */
const PADDING = 8;
export const LF = 10;
export const CR = 13;

/** Bytes with a view for reading several at once. */
export class Block {
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity + PADDING);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }
}

// What Windows means by the bytes 0x80 to 0x9f, which in Latin-1 are controls that no text uses.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-8 where it is valid, and else Latin-1, in which every byte has a character of its own. */
export function decode(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString("utf8", start, end);
  if (!text.includes("\uFFFD") || isUtf8(bytes.subarray(start, end))) return text;
  const latin1 = bytes.toString("latin1", start, end);
  return latin1.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}

export function bomLength(input: ByteReader): number {
  return input.slice(0, 3).toString("latin1") === "\xef\xbb\xbf" ? 3 : 0;
}

/** A line's bytes, which a CR or LF always follows in their block. `ending` is the one that the file has. */
export class Line {
  private decoded?: string;

  constructor(
    readonly block: Block,
    readonly start: number,
    readonly end: number,
    readonly number: number,
    readonly ending: string,
  ) {}

  get text(): string {
    this.decoded ??= decode(this.block.bytes, this.start, this.end);
    return this.decoded;
  }

  /** The line, to be decoded without keeping its text. */
  fresh(): Line {
    return new Line(this.block, this.start, this.end, this.number, this.ending);
  }

  /** This line and those after it as one, for a quoted cell with line breaks. */
  joinedWith(rest: Line[]): Line {
    const bytes = Buffer.from([this, ...rest].map(({ text }) => `${text}\n`).join(""));
    const block = new Block(bytes.length);
    bytes.copy(block.bytes);
    return new Line(block, 0, bytes.length - 1, this.number, rest.at(-1)?.ending ?? this.ending);
  }
}

/** Reads lines a chunk at a time. The fast path moves `at` and `number` itself, over the lines that it settles. */
export class LineReader {
  block = new Block(0);
  /** Where the next line starts, and its number. */
  at = 0;
  number: number;
  /** The end of the block's last whole line. */
  limit = 0;
  /** How much of the input has been read. */
  offset: number;
  /** The position in the input of the block's first byte. */
  private blockStart: number;
  private filled = 0;
  private nextCr = -1;
  private nextLf = -1;
  private endsBare = false;
  /** A line that was handed out may still point into the block, so it cannot be filled again. */
  private lent = false;

  constructor(
    readonly input: ByteReader,
    readonly firstLine = 1,
  ) {
    this.number = firstLine;
    this.blockStart = this.offset = bomLength(input);
  }

  next(): Line | undefined {
    if (!this.fill()) return undefined;
    if (this.nextLf < this.at) this.nextLf = this.find(LF);
    if (this.nextCr < this.at) this.nextCr = this.find(CR);
    const end = Math.min(this.nextLf, this.nextCr);
    const line = this.lineTo(end);
    this.pass(end);
    return line;
  }

  /** The next line, given its end, without moving on. */
  lineTo(end: number): Line {
    this.lent = true;
    const { bytes } = this.block;
    const bare = this.endsBare && end === this.limit - 1;
    let ending = bytes[end] === LF ? "\n" : "\r";
    if (this.isCrLf(end)) ending = "\r\n";
    return new Line(this.block, this.at, end, this.number, bare ? "" : ending);
  }

  /** Moves past the next line, given its end. */
  pass(end: number): void {
    this.at = end + (this.isCrLf(end) ? 2 : 1);
    this.number++;
  }

  /** Where in the input the next line starts. */
  get position(): number {
    return Math.min(this.blockStart + this.at, this.input.size);
  }

  /** `limit`, or less where the block reaches past this position of the input. */
  limitBefore(position: number): number {
    return Math.min(this.limit, position - this.blockStart);
  }

  /** Goes on from the line that starts at `position`, which gets this number. */
  seek(position: number, number: number): void {
    this.number = number;
    this.at = position - this.blockStart;
    if (this.at >= 0 && this.at < this.limit && position < this.input.size) {
      this.nextCr = this.nextLf = -1;
      return;
    }
    this.at = this.limit = this.filled = 0;
    this.blockStart = this.offset = position;
    this.endsBare = false;
  }

  /** Makes sure that the block holds a whole line, unless the input has ended. */
  fill(): boolean {
    while (this.at >= this.limit) {
      if (this.offset >= this.input.size) return false;
      this.readMore();
    }
    return true;
  }

  private isCrLf(end: number): boolean {
    return this.block.bytes[end] === CR && this.block.bytes[end + 1] === LF;
  }

  private find(byte: number): number {
    const index = this.block.bytes.indexOf(byte, this.at);
    return index < 0 ? this.filled : index;
  }

  private readMore(): void {
    const old = this.block;
    const kept = this.filled - this.at;
    const place = { file: this.input.name, line: this.number };
    refuseLongLine(kept, place);
    const room = Math.min(Math.max(CHUNK_BYTES, 2 * kept), MOST_LINE_BYTES + 2);
    const wanted = Math.min(room, kept + this.input.size - this.offset);
    if (this.lent || old.bytes.length < wanted + PADDING) this.block = new Block(wanted);
    const { bytes } = this.block;
    old.bytes.copy(bytes, 0, this.at, this.filled);
    const count = this.input.read(bytes.subarray(kept, wanted), this.offset);
    this.blockStart = this.offset - kept;
    this.offset += count;
    this.filled = kept + count;
    bytes.fill(0, this.filled, this.filled + PADDING);
    this.at = 0;
    this.nextCr = -1;
    this.nextLf = -1;
    this.lent = false;

    if (this.offset < this.input.size) {
      // A CR at the very end may be half of a CRLF.
      let limit = bytes[this.filled - 1] === CR ? this.filled - 1 : this.filled;
      while (limit > 0 && bytes[limit - 1] !== LF && bytes[limit - 1] !== CR) limit--;
      this.limit = limit;
    } else {
      this.endsBare = bytes[this.filled - 1] !== LF && bytes[this.filled - 1] !== CR;
      if (this.endsBare) bytes[this.filled++] = LF;
      this.limit = this.filled;
    }
    refuseCrowdedLine(bytes, this.limit, place);
  }
}
