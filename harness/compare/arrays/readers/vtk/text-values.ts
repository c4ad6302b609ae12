// Numbers written as text, with blanks between them.
import type { Values } from "../../dataset.ts";
import { type NumericType, newValues } from "../../values.ts";
import { type Column, joined, joinedNumbers } from "./column.ts";
import { BLOCK_BYTES, isBlank, quoted, type Span, type VtkFile } from "./file.ts";
import type { Stored } from "./grid.ts";

const LONGEST_NUMBER = 2000;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** As the C libraries print them, Microsoft's too. */
const NAN = /^[+-]?(nan(\(\w*\))?|1\.#(ind|qnan|snan)\d*)$/i;
const INFINITY = /^[+-]?(inf(inity)?|1\.#inf\d*)$/i;

/** A stretch of text that holds `count` whole words. */
export interface Words extends Span {
  count: number;
}

/** Counts the words of a span, up to `most`, without reading them. */
export function findWords(file: VtkFile, { from, to }: Span, most = Infinity): Words[] {
  const blocks: Words[] = [];
  for (let start = from, left = most; start < to && left > 0; ) {
    const bytes = file
      .bytesAt(start, Math.min(LONGEST_NUMBER, to - start))
      .subarray(0, Math.min(BLOCK_BYTES, to - start));
    let count = 0;
    let end = 0;
    let inWord = false;
    for (let at = 0; at < bytes.length && count < left; at++) {
      const blank = isBlank(bytes[at] as number);
      if (blank && inWord) count++;
      if (blank) end = at;
      inWord = !blank;
    }
    if (count < left && (!inWord || start + bytes.length === to))
      [count, end] = [count + Number(inWord), bytes.length];
    if (end === 0) throw file.fault(`${quoted(bytes.toString("latin1"))} is too long for a number`, start);
    blocks.push({ from: start, to: start + end, count });
    start += end;
    left -= count;
  }
  return blocks;
}

/** `what` names the array in errors. */
export function textValues(file: VtkFile, blocks: Words[], type: NumericType, what: string): Stored {
  const parser = new Parser(file, what);
  const columnOf = <Kind extends Values>(parse: (block: Words) => Kind): Column<Kind>[] =>
    blocks.map((block) => file.cache.block(block.count, () => parse(block)));
  const numbers = joinedNumbers(columnOf((block) => parser.doubles(block)));
  if (type === "float64") return { ...numbers, type };
  const parts = columnOf((block) => parser.values(block, type));
  const stored = { ...joined(parts, (count) => newValues(type, count)), type };
  if (type !== "float32") return { ...stored, numbers };
  const hasExtraDigits = () => blocks.some((block) => parser.words(block).some(isPastSingle));
  return { ...stored, printed: { read: numbers.read, hasExtraDigits } };
}

const SMALLEST_NORMAL_SINGLE = 2 ** -126;

/** Whether no single prints like this, so that reading it as one would lose something. */
function isPastSingle(word: string): boolean {
  const value = Number(word);
  const single = Math.fround(value);
  if (single === value || !Number.isFinite(value)) return false;
  if (!Number.isFinite(single)) return true;
  const digits = word.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length;
  // A single keeps any six digits.
  if (digits <= 6 && Math.abs(value) >= SMALLEST_NORMAL_SINGLE) return false;
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  return Math.abs(single - value) > 0.501 * lastPlace;
}

class Parser {
  constructor(
    private readonly file: VtkFile,
    private readonly what: string,
  ) {}

  words(block: Words): string[] {
    const text = this.file.input.slice(block.from, block.to - block.from).toString("latin1");
    return text.match(/[^ \t-\r]+/g) ?? [];
  }

  doubles(block: Words, words = this.words(block)): Float64Array {
    const values = new Float64Array(words.length);
    for (let at = 0; at < words.length; at++) {
      const word = words[at] as string;
      if (NUMBER.test(word)) {
        values[at] = Number(word);
        if (!Number.isFinite(values[at])) this.#refuse(block, word, "is too large for a double");
      } else if (NAN.test(word)) values[at] = Number.NaN;
      else if (INFINITY.test(word)) values[at] = word.startsWith("-") ? -Infinity : Infinity;
      else this.#refuse(block, word, "is not a number");
    }
    return values;
  }

  values(block: Words, type: NumericType): Values {
    const words = this.words(block);
    const doubles = this.doubles(block, words);
    if (type === "float32") return new Float32Array(doubles);
    const values = newValues(type, words.length);
    const isWide = type.endsWith("64");
    for (const [at, word] of words.entries()) {
      const double = doubles[at] as number;
      const isExact = Number.isSafeInteger(double) || /^[+-]?\d+$/.test(word);
      if (!isExact) this.#refuse(block, word, `is not of the type ${type}`);
      const value = isWide ? BigInt(Number.isSafeInteger(double) ? double : word) : double;
      values[at] = value;
      if (values[at] !== value || (type === "bool" && value > 1))
        this.#refuse(block, word, `is not of the type ${type}`);
    }
    return values;
  }

  #refuse(block: Words, word: string, fault: string): never {
    const at = block.from + this.file.bytesOf(block).indexOf(word, 0, "latin1");
    throw this.file.fault(`${quoted(word)} in ${this.what} ${fault}`, at);
  }
}
