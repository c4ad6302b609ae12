// A large comparison is split like this. It walks both files from their start as usual, while scanners on other cores
// work back from the end and note the lines that agree. When the walk stands exactly at the start of such lines on both
// sides, it counts them without reading them. Scanners decide nothing else, so the report is the same without them.
import type { Syntax } from "../fast/syntax.ts";
import type { OpenFile } from "../input/byte-reader.ts";
import type { Clause } from "../rules/rulebook.ts";

/** A byte's position in each of the two files. */
export interface Offsets {
  base: number;
  tst: number;
}

/** What scanners are told, as plain data. */
export interface ScanJob {
  base: OpenFile;
  tst: OpenFile;
  syntax: Syntax;
  /** The clause of each column that has its own, and that of the others. */
  columns: (Clause | undefined)[];
  rest: Clause;
}

/** A pair of lines that holds one of the largest errors of its run. */
export interface RecordLine {
  /** Its place in the run, from 0. */
  index: number;
  start: Offsets;
  end: Offsets;
  compared: number;
  ignored: number;
}

/** Lines that follow each other on both sides, all of which the fast path finds to agree. */
export interface AgreedRun {
  start: Offsets;
  end: Offsets;
  lines: number;
  compared: number;
  ignored: number;
  /** The index of the last line with a compared number, or -1. */
  lastWithNumbers: number;
  mostFields: number;
  /** The `fieldBit`s of the columns that hold a word on some line. */
  wordFields: number;
  /** In order. No other line of the run can change a figure of the report. */
  records: RecordLine[];
}

export interface Scanners {
  /** The runs that were found since the last call. It never waits. `reached` is the walk's position in the baseline. */
  collect(reached: number): AgreedRun[];
  stop(): void;
}

export type StartScanners = (job: ScanJob) => Scanners;
