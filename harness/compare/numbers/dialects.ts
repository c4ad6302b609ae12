// Languages that glue numbers to letters and to each other. In any other text, those would be names and hashes.
import { plainNumbers } from "./grammar.ts";
import { blankedOut, type NumberSpan } from "./span.ts";

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)`;

const GCODE_REMARK = String.raw`;.*|\([^()]*\)|\bM11[78]\b.*`;
const GCODE_WORDS = new RegExp(
  String.raw`${GCODE_REMARK}|(?<![\w.+-])((?:[A-Z][+-]?${UNSIGNED})+)(?![\w.])`,
  "gi",
);
/** The number of a command, a line, a program or a tool is a name. */
const GCODE_NAME = /[GMNOT][\d.]+|[A-Z]/gi;

/** G1X10.5Y-3.2E0.04, where E is an axis and no exponent. Remarks are ordinary text. */
export function gcodeNumbers(text: string): NumberSpan[] {
  return plainNumbers(
    text.replace(GCODE_WORDS, (all, words?: string) => words?.replace(GCODE_NAME, blankedOut) ?? all),
  );
}

const PATH_PART = String.raw`[-+.,\d\seEMmLlHhVvCcSsQqTtAaZz]`;
// A path is the value of `d` or `points`, a word that begins with a move, or a line that carries one of those on.
const PATH = new RegExp(
  String.raw`(?:(?<=\b(?:d|points)=["'])|(?<=\s|\(["'])(?=[Mm] ?[-+.\d])|^)${PATH_PART}+`,
  "g",
);
const PATH_NUMBER = new RegExp(String.raw`[+-]?${UNSIGNED}(?:e[+-]?\d{1,9})?|[a-z]`, "gi");
const COLOUR_OR_ID = /#\w+/g;
const ARC_ARGUMENTS = 7;
const ARC_FLAGS = [3, 4];

/** M1.5.5L10-20, where a second point or a sign begins the next number. */
export function svgNumbers(text: string): NumberSpan[] {
  const inPaths: NumberSpan[] = [];
  const rest = text.replace(PATH, (path, start: number) => {
    // A path ends at a quote or with the line. In the regex, this test would take quadratic time.
    if (!/^["']?$/.test(text.charAt(start + path.length))) return path;
    addPathNumbers(inPaths, path, start);
    return blankedOut(path);
  });
  return [...inPaths, ...plainNumbers(rest.replace(COLOUR_OR_ID, blankedOut))].sort(
    (a, b) => a.start - b.start,
  );
}

function addPathNumbers(spans: NumberSpan[], path: string, offset: number): void {
  let inArc = false;
  let argument = 0;
  PATH_NUMBER.lastIndex = 0;
  for (let match = PATH_NUMBER.exec(path); match; match = PATH_NUMBER.exec(path)) {
    const [token] = match;
    if (!/\d/.test(token)) {
      inArc = token === "a" || token === "A";
      argument = 0;
      continue;
    }
    // An arc's two flags are one digit each, need nothing after them, and get no tolerance.
    const isFlag = inArc && ARC_FLAGS.includes(argument++ % ARC_ARGUMENTS) && /^[01]/.test(token);
    if (isFlag) PATH_NUMBER.lastIndex = match.index + 1;
    spans.push({ start: offset + match.index, end: offset + PATH_NUMBER.lastIndex, doubtful: isFlag });
  }
}
