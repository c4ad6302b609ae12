// Reads JSON in place, one level at a time. `JSON.parse` would round big integers, refuse NaN and lose the lines.
import { InputError } from "../../support/errors.ts";
import { type Block, CR, decode, LF } from "../input/lines.ts";
import { type Member, MOST_DEPTH, type TreeNode } from "../trees/tree.ts";

/** Where a value stands. */
export interface JsonValue {
  kind: "object" | "array" | "string" | "word";
  block: Block;
  start: number;
  end: number;
  line: number;
}

const [QUOTE, BACKSLASH, COMMA, COLON] = [34, 92, 44, 58];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
const ENDS_WORD = new Uint8Array(256);
for (const byte of Buffer.from(' \t\r\n,:[]{}"')) ENDS_WORD[byte] = 1;

const NUMBER = /^(?:-?(?:(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d{1,9})?|Infinity|NaN))$/;

export function textOf({ block, start, end }: JsonValue): string {
  return decode(block.bytes, start, end);
}

/** A place in a JSON text that moves forward. */
export class JsonCursor {
  private readonly bytes: Buffer;

  constructor(
    private readonly file: string,
    private readonly block: Block,
    private at: number,
    private readonly end: number,
    private line: number,
  ) {
    this.bytes = block.bytes;
  }

  /** The one value that the text holds. Its inside is checked as it is read. */
  document(): JsonValue {
    if (this.peek() < 0) this.fail("it is empty");
    const value = this.value();
    // A comment or other stray word is the cause, and not what follows it.
    if (value.kind === "word") isNumber(this.file, value);
    if (this.peek() >= 0) this.fail('more follows the value (one value a line is the format "jsonl")');
    return value;
  }

  static *members(
    file: string,
    parent: JsonValue,
    nodeOf: (file: string, value: JsonValue) => TreeNode,
  ): Generator<Member, undefined> {
    const cursor = new JsonCursor(file, parent.block, parent.start + 1, parent.end - 1, parent.line);
    const closer = parent.kind === "object" ? CLOSE_OBJECT : CLOSE_ARRAY;
    if (cursor.bytes[cursor.end] !== closer)
      cursor.fail("the bracket that opens here is closed by the other kind");
    for (let index = 0; cursor.peek() >= 0; index++) {
      if (index > 0) cursor.expect(COMMA);
      let step: string | number = index;
      if (parent.kind === "object") {
        if (cursor.peek() !== QUOTE) cursor.fail("expected a key in double quotes");
        step = stringOf(file, cursor.value());
        cursor.expect(COLON);
      }
      yield { step, node: nodeOf(file, cursor.value()) };
    }
  }

  /** The next byte that is no white space, or -1 at the end. */
  private peek(): number {
    for (; this.at < this.end; this.at++) {
      const byte = this.bytes[this.at] as number;
      if (byte === LF || byte === CR) this.countLine(this.at);
      else if (byte !== 32 && byte !== 9) return byte;
    }
    return -1;
  }

  private countLine(at: number): void {
    if (this.bytes[at] === LF || this.bytes[at + 1] !== LF) this.line++;
  }

  private expect(byte: number): void {
    if (this.peek() !== byte) this.fail(`expected "${String.fromCharCode(byte)}"`);
    this.at++;
  }

  private value(): JsonValue {
    const first = this.peek();
    const { block, at: start, line } = this;
    let kind: JsonValue["kind"] = "word";
    if (first === OPEN_OBJECT || first === OPEN_ARRAY) {
      kind = first === OPEN_OBJECT ? "object" : "array";
      this.skipNested();
    } else if (first === QUOTE) {
      kind = "string";
      this.at = this.closingQuote(start) + 1;
    } else {
      while (this.at < this.end && ENDS_WORD[this.bytes[this.at] as number] === 0) this.at++;
      if (this.at === start) this.fail("expected a value");
    }
    return { kind, block, start, end: this.at, line };
  }

  private closingQuote(opening: number): number {
    const { bytes, end } = this;
    for (let at = opening + 1; at < end && bytes[at] !== LF; at += bytes[at] === BACKSLASH ? 2 : 1) {
      if (bytes[at] === QUOTE) return at;
    }
    return this.fail("a string is never closed");
  }

  private skipNested(): void {
    const { bytes, end } = this;
    let depth = 0;
    for (let at = this.at; at < end; at++) {
      const byte = bytes[at] as number;
      if (ENDS_WORD[byte] === 0) continue;
      if (byte === QUOTE) at = this.closingQuote(at);
      else if (byte === LF || byte === CR) this.countLine(at);
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (++depth > MOST_DEPTH)
          this.refuse(`the JSON is nested deeper than the limit of ${MOST_DEPTH} levels`);
      } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth === 0) {
        this.at = at + 1;
        return;
      }
    }
    this.fail("it ends before its brackets are closed");
  }

  private fail(fault: string): never {
    return this.refuse(`not valid JSON: ${fault}`);
  }

  private refuse(fault: string): never {
    throw new InputError(fault, { file: this.file, line: this.line });
  }
}

function invalid(file: string, value: JsonValue, fault: string): InputError {
  return new InputError(`not valid JSON: ${textOf(value).slice(0, 40)} ${fault}`, { file, line: value.line });
}

export function stringOf(file: string, value: JsonValue): string {
  const text = textOf(value);
  if (!text.includes("\\")) return text.slice(1, -1);
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(file, value, "has a bad escape");
  }
}

/** Whether a word is a number, Python's NaN and Infinity included, rather than true, false or null. */
export function isNumber(file: string, value: JsonValue, text = textOf(value)): boolean {
  if (NUMBER.test(text)) return true;
  if (text === "true" || text === "false" || text === "null") return false;
  throw invalid(file, value, "is not a value");
}
