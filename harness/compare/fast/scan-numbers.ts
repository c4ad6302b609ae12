// The fast path for numbers that something else has found: the tokenizer, or the JSON reader.
import { Block, LF } from "../input/lines.ts";
import type { Cell } from "../rows/cells.ts";
import type { Clause } from "../rules/rulebook.ts";
import { readNumber } from "./read-number.ts";
import { type Operand, settled } from "./settle-pair.ts";
import { plainSyntax } from "./syntax.ts";

const PLAIN = plainSyntax({ decimalComma: false, exactBlanks: false });
const MOST_CHARACTERS = 48;
const baseScratch = new Block(MOST_CHARACTERS);
const tstScratch = new Block(MOST_CHARACTERS);

export interface Located {
  block: Block;
  start: number;
  end: number;
}

function read(block: Block, start: number, end: number, out: Operand): boolean {
  out.start = start;
  out.end = end;
  return readNumber(block.view, start, PLAIN, out) === end;
}

function readText(text: string, scratch: Block, out: Operand): boolean {
  if (text.length > MOST_CHARACTERS) return false;
  for (let at = 0; at < text.length; at++) scratch.bytes[at] = text.charCodeAt(at);
  scratch.bytes[text.length] = LF;
  return read(scratch, 0, text.length, out);
}

/** True when `settled` has judged two numbers. */
export function scanNumbers(base: Located, tst: Located, clause: Clause): boolean {
  settled.reset(base.block, tst.block);
  return (
    read(base.block, base.start, base.end, settled.base) &&
    read(tst.block, tst.start, tst.end, settled.tst) &&
    settled.add(clause, 0)
  );
}

/** The same for two numbers as texts. */
export function scanTexts(base: string, tst: string, clause: Clause): boolean {
  settled.reset(baseScratch, tstScratch);
  return (
    readText(base, baseScratch, settled.base) &&
    readText(tst, tstScratch, settled.tst) &&
    settled.add(clause, 0)
  );
}

/** True when `settled` has judged all the numbers of two rows whose shapes are the same. */
export function scanCells(base: Cell[], tst: Cell[]): boolean {
  settled.reset(baseScratch, tstScratch);
  return base.every(({ numbers }, cell) =>
    numbers.every(({ value, clause, group, otherReading }, at) => {
      const tstNumber = tst[cell]?.numbers[at];
      return (
        tstNumber?.clause === clause &&
        !otherReading &&
        !tstNumber.otherReading &&
        (tstNumber.group === group || !clause.tolerance.absOfMax) &&
        readText(value, baseScratch, settled.base) &&
        readText(tstNumber.value, tstScratch, settled.tst) &&
        settled.add(clause, group)
      );
    }),
  );
}
