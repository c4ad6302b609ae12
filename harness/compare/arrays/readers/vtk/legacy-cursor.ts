// Reads a legacy VTK file from its start: lines of keywords, each followed by values as text or as big-endian bytes.
import type { ElementType } from "../../dataset.ts";
import { checkHolds } from "../../limits.ts";
import { binaryValues, bytesFor, rawBytes, stringOf } from "./binary-values.ts";
import { held } from "./column.ts";
import { BLOCK_BYTES, isBlank, quoted, type VtkFile } from "./file.ts";
import { addNote, type DataArray, DERIVED_KEYS, dataArray, type Fault, type Stored } from "./grid.ts";
import { findWords, textValues } from "./text-values.ts";

/** A `long` is as wide as on 64-bit Unix, and VTK writes a `vtkIdType` in 32 bits. */
const TYPES = new Map<string, ElementType>([
  ["bit", "bool"],
  ["char", "int8"],
  ["signed_char", "int8"],
  ["unsigned_char", "uint8"],
  ["short", "int16"],
  ["unsigned_short", "uint16"],
  ["int", "int32"],
  ["unsigned_int", "uint32"],
  ["long", "int64"],
  ["unsigned_long", "uint64"],
  ["vtkidtype", "int32"],
  ["float", "float32"],
  ["double", "float64"],
  ["string", "string"],
  ["utf8_string", "string"],
]);
const SIZED_TYPE = /^vtktype(u?int(?:8|16|32|64)|float(?:32|64))$/;

export class Cursor {
  at = 0;
  isBinary = false;

  constructor(readonly file: VtkFile) {}

  /** For faults at the place where the cursor is now, whenever they are found. */
  get fault(): Fault {
    const { at } = this;
    return (text) => this.file.fault(text, at);
  }

  /** The rest of the line. */
  line(): string {
    return stringOf(this.#lineBytes());
  }

  #lineBytes(): Buffer {
    const [from, to] = [this.at, this.file.find("\n", this.at)];
    if (from >= this.file.input.size) throw this.fault("it is cut short");
    if (to - from > BLOCK_BYTES) throw this.fault(`a line of keywords is longer than ${BLOCK_BYTES} bytes`);
    this.at = Math.min(to + 1, this.file.input.size);
    const bytes = this.file.bytesOf({ from, to });
    return bytes.at(-1) === 13 ? bytes.subarray(0, -1) : bytes;
  }

  /** The next word in capitals, without moving. It is empty at the end of the file. */
  peek(): string {
    const bytes = this.file.bytesAt(this.file.skipBlanks(this.at), 32);
    return (/^[^ \t-\r]*/.exec(bytes.toString("latin1", 0, 32))?.[0] ?? "").toUpperCase();
  }

  /** Passes a keyword, if it comes next. */
  takes(keyword: string): boolean {
    if (this.peek() !== keyword) return false;
    this.word();
    return true;
  }

  word(): string {
    this.at = this.file.skipBlanks(this.at);
    const bytes = this.file.bytesAt(this.at, 1024).subarray(0, 1024);
    if (bytes.length === 0) throw this.fault("it is cut short");
    const length = bytes.findIndex(isBlank);
    const word = length < 0 ? bytes : bytes.subarray(0, length);
    this.at += word.length;
    return stringOf(word);
  }

  /** Names spell blanks and other signs as `%20`. */
  name(): string {
    return unescaped(Buffer.from(this.word()));
  }

  count(): number {
    const word = this.word();
    if (!/^\d{1,15}$/.test(word)) throw this.fault(`${quoted(word)} stands where a count should`);
    return Number(word);
  }

  /** Numbers on a line of keywords, which are text in a binary file too. */
  numbers(count: number): number[] {
    return Array.from({ length: count }, () => {
      const word = this.word();
      if (!Number.isFinite(Number(word))) throw this.fault(`${quoted(word)} stands where a number should`);
      return Number(word);
    });
  }

  type(): ElementType {
    const word = this.word();
    const type = TYPES.get(word.toLowerCase()) ?? SIZED_TYPE.exec(word.toLowerCase())?.[1];
    if (!type) throw this.fault(`the type ${quoted(word)} is unknown`);
    return type as ElementType;
  }

  /** Whether more words follow on this line. */
  get hasMore(): boolean {
    return this.file.skipBlanks(this.at) < this.file.find("\n", this.at);
  }

  /** The values that follow the keywords just read, and what the file says of them afterwards. */
  array(name: string, type: ElementType, tuples: number, components = 1): DataArray {
    if (components === 0) throw this.fault(`${quoted(name)} has no components`);
    const array = dataArray(
      name,
      components,
      this.#values(`the array ${quoted(name)}`, type, tuples * components),
    );
    if (this.takes("METADATA")) this.#metadata(array);
    return array;
  }

  #values(what: string, type: ElementType, count: number): Stored {
    const { file } = this;
    if (type !== "string" && !this.isBinary) {
      const blocks = findWords(file, { from: this.at, to: file.input.size }, count);
      const stored = textValues(file, blocks, type, what);
      if (stored.length < count)
        throw this.fault(`it is cut short: ${what} has ${stored.length} of ${count} values`);
      this.at = blocks.at(-1)?.to ?? this.at;
      return stored;
    }
    if (this.hasMore) throw this.fault(`${quoted(this.word())} stands where the line should end`);
    this.at = Math.min(file.find("\n", this.at) + 1, file.input.size);
    if (type === "string") {
      checkHolds(file.input, this.at, count, what);
      const next = () => (this.isBinary ? this.#binaryString(what) : unescaped(this.#lineBytes()));
      return { ...held(Array.from({ length: count }, next)), type };
    }
    const encoding = { type, littleEndian: false };
    return binaryValues(rawBytes(file, this.#span(bytesFor(count, encoding), what)), count, encoding);
  }

  #span(length: number, what: string) {
    checkHolds(this.file.input, this.at, length, what);
    this.at += length;
    return { from: this.at - length, to: this.at };
  }

  /** Its length comes first, in as many bytes as the first two bits say. */
  #binaryString(what: string): string {
    const take = (length: number) => this.file.bytesOf(this.#span(length, what));
    const first = take(1).readUInt8();
    const length = take((8 >> (first >> 6)) - 1).reduce((sum, byte) => sum * 256 + byte, first & 0x3f);
    return stringOf(take(length));
  }

  /** Lines up to an empty one. */
  #metadata({ notes, components }: DataArray): void {
    this.line();
    let key = "";
    while (this.at < this.file.input.size) {
      const line = this.line().trim();
      if (line === "") return;
      if (line === "COMPONENT_NAMES") {
        for (let index = 0; index < components; index++) {
          const name = unescaped(this.#lineBytes());
          if (name) notes.set(`ComponentName${index}`, name);
        }
      } else if (line.startsWith("NAME ")) key = line.split(" ")[1] ?? "";
      else if (!/^INFORMATION \d+$/.test(line) && !DERIVED_KEYS.has(key))
        addNote(notes, `INFORMATION/${key}`, line);
    }
  }
}

function unescaped(bytes: Buffer): string {
  const text = bytes
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return stringOf(Buffer.from(text, "latin1"));
}
