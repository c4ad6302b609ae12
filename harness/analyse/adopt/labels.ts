// Lines of a log by their first words, and what their words say of their numbers.

import { findNumbers, isInteger, literalRegex, overlaps } from "../../compare/index.ts";
import { findClocks } from "../../judge/extract/clocks.ts";

const MOST_WORDS = 4;
export const ROW = String.raw`^\s*[-+.\d][-+.,\d\seEdD]*$`;
const IS_ROW = new RegExp(ROW);
const MONTH =
  "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?";
const STAMP = new RegExp(
  String.raw`\d: ?\d\d?: ?\d\d?|\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}|\d[-. ]*(?:${MONTH})[-., ]*\d|\b(?:${MONTH}) +\d\d?,? +\d`,
  "i",
);
const STAMPS = new RegExp(String.raw`(?:${STAMP.source})[\d.]*`, "gi");
/** Where the words of a label end: at a number, a path, a weekday, a wide gap or a mark that leads to a value. */
const LABEL_END =
  /(?<![\p{L}\d_])[-+]?\.?\d|(?<=\s)[/~]|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b|\s{2}|\t|[:=|(<]/u;

// A word alone does not excuse a decimal number: "heat release", "ram pressure" and "percolation threshold" are results.
const VERSION = /version|revision|\brelease$|\bv\.?$/i;
const MEMORY = /\b[kmg]i?b(?:ytes)?\b|bytes|memory (?:us|alloc|req)|(?:peak|max\w*|total) memory/i;
const CONVERGENCE = /residual(?! (?:stress|strain))|threshold|accuracy|estimate\b/i;
/** A figure of convergence is below this, unless it is printed in each iteration. */
const CONVERGED = 1e-3;
/** A line with one of these and no result says how the run went, and not what it found. */
const OF_THE_RUN = new RegExp(
  String.raw`${VERSION.source}|${MEMORY.source}|${CONVERGENCE.source}|release|memory|\bram\b`,
  "i",
);
/** So does a whole line with one of these and no decimal number. */
const COUNTS_WORK =
  /\b(?:iterations?|iters?|calls|procs?|process(?:ors?|es)?|threads?|cores?|cpus?|ranks?|mpi|openmp|host(?:name)?|user|pid|built?|compile\w*|commit|directory|folder)\b/i;
/** A number with one of these is a clock's if it also varies between runs. */
export const OF_A_CLOCK =
  /tim(?:e|ing)|cpu|wall|elapsed|\bsec|performance|speed|flop|\/s\b|\bm?s\b|\btook\b/i;
/** A line with one of these is never dropped for being gone. */
export const SUCCESS = /converged|success|passed/i;
/** A line with one of these is never dropped for being new. */
export const ALARM = /error|fail|fatal|abort|\bnan\b|\binf\b|\bnot\b|diverg|warn|invalid/i;
/** How a message of failure goes: `*ERROR in e_c3d`, `Error: no mesh`, `ValueError: bad size`, `Aborted`. */
const FAILURE =
  /^\W*(?:fatal|abort|exception|errors? in (?:routine|line|file|input)\b)|(?:error|exception)(?: on proc \d+)?[\s*!]*:\s*[^\s\d.+-]/i;
const SHOUTED_FAILURE = /^\W*ERROR\b(?! +(?:ANALYSIS|BOUNDS?|ESTIMAT\w+|NORMS?|TOLERANCE)\b)/;

export const isRow = (line: string): boolean => IS_ROW.test(line);
const hasStamp = (line: string): boolean => STAMP.test(line);

export interface Label {
  /** A regex for the lines that have it, from after their indent. */
  source: string;
  words: string;
}

/** The first words of a line, with what stands before them. A line without words has none. */
export function labelOf(line: string): Label | undefined {
  if (isRow(line)) return undefined;
  const text = line.trim().slice(0, 200);
  const start = text.search(/\d?\p{L}{2}|(?<![\d.])\p{L}/u);
  if (start < 0) return undefined;
  const lead = text.slice(0, start);
  const rest = text.slice(start + 1);
  const end = rest.search(LABEL_END);
  const all = (text.charAt(start) + (end < 0 ? rest : rest.slice(0, end))).trim().split(" ");
  const words = all.slice(0, MOST_WORDS).join(" ");
  const before = /\d/.test(lead) ? String.raw`\W*\d[\W\deE]*` : literalRegex(lead);
  // So that "energy" does not take in "energy error".
  const after = all.length > MOST_WORDS ? "" : String.raw`(?! ?[a-zA-Z_])`;
  const isOpen = /^ ?[a-z_]/i.test(text.slice(start + words.length));
  return {
    source: before + literalRegex(words).replaceAll(String.raw`\s+`, " ") + (isOpen ? "" : after),
    words: /\d/.test(lead) ? words : (lead + words).replace(/\s+/g, " "),
  };
}

/** The decimal numbers of a line that nothing in it marks as a clock's, a date's or the run's own. */
export function resultsIn(line: string, isRepeated = false): string[] {
  const text = line.replace(STAMPS, (stamp) => "#".repeat(stamp.length));
  const clocks = findClocks(text);
  const numbers = findNumbers(text);
  let label = "";
  return numbers.flatMap((number, at) => {
    const before = text.slice(numbers[at - 1]?.end ?? 0, number.start);
    if (/\p{L}{2}/u.test(before)) label = before;
    const figure = text.slice(number.start, number.end);
    const unit = /^ ?[kmg]i?b(?:ytes)?\b/i.test(text.slice(number.end));
    const isExcused =
      isInteger(figure) ||
      unit ||
      (VERSION.test(label.trim()) && /^\d+\.\d{0,4}$/.test(figure)) ||
      MEMORY.test(label) ||
      (/memory|\bram\b/i.test(label) && MEMORY.test(text)) ||
      (CONVERGENCE.test(label) && (isRepeated || Math.abs(Number(figure.replace(/d/i, "e"))) < CONVERGED)) ||
      clocks.some((clock) => overlaps(clock, number));
    return isExcused ? [] : figure;
  });
}

/** In a numerical log, "error" is mostly the name of a result, as in `L2 error = 1.5e-3`. */
export function isErrorMessage(line: string): boolean {
  return (FAILURE.test(line) || SHOUTED_FAILURE.test(line)) && resultsIn(line).length === 0;
}

/** Whether a line without results says by its words that it tells of the run. */
export function tellsOfTheRun(line: string): boolean {
  return (
    /<(?:date|time|path)>/.test(line) ||
    OF_THE_RUN.test(line) ||
    COUNTS_WORK.test(line) ||
    hasStamp(line) ||
    findClocks(line).length > 0
  );
}

/** One regex for the lines that have any of these labels. */
export function anyOf(labels: Label[]): string {
  const sources = labels.map(({ source }) => source).sort();
  const guard = "(?! ?[a-zA-Z_])";
  const guarded = sources
    .filter((source) => source.endsWith(guard))
    .map((source) => source.slice(0, -guard.length));
  const group = (items: string[]) => (items.length > 1 ? `(?:${items.join("|")})` : items.join(""));
  const open = sources.filter((source) => !source.endsWith(guard));
  return String.raw`^\s*` + group([...(guarded.length > 0 ? [group(guarded) + guard] : []), ...open]);
}
