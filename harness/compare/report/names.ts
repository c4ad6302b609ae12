// Reads the baseline again around the few lines that are listed, to call their values what the text calls them.
// The comparison itself passes over most lines without looking for headers.
import { columnsOfLine } from "../formats/columns.ts";
import { HeaderFinder } from "../formats/header-finder.ts";
import { type Line, LineReader } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import { textStyleOf } from "../rows/cells.ts";
import { valueNameIn } from "../series/value-name.ts";
import type { CompareSettings } from "../settings.ts";
import type { Comparison, Difference } from "../types.ts";
import { allListed, listedValues } from "./selection.ts";

/** Headers are looked for only this far into a file, so that a large failure is reported as fast as a pass. */
const MOST_BYTES = 4 << 20;
/** And only this many lines of words back from a value. */
const MOST_LINES = 500;
const LONGEST_LINE = 10_000;

interface Context {
  text: string;
  previous: string;
  header: readonly string[];
}

function startsWithNumber({ block: { bytes }, start }: Line): boolean {
  let at = start;
  while (bytes[at] === 0x20 || bytes[at] === 0x09) at++;
  if (bytes[at] === 0x2d) at++;
  return (bytes[at] as number) >= 0x30 && (bytes[at] as number) <= 0x39;
}

function contextsOf(
  wanted: Set<number>,
  { input, firstLine }: Side,
  newFinder: () => (text: string) => readonly string[],
) {
  const contexts = new Map<number, Context>();
  const last = [...wanted].filter(Boolean).reduce((a, b) => Math.max(a, b), 0);
  const reader = new LineReader(input, firstLine);
  const textOf = (line?: Line) => (line && line.end - line.start <= LONGEST_LINE ? line.text : "");
  let namesFor = newFinder();
  let unread: Line[] = [];
  let previous: Line | undefined;
  let wasRow = false;
  while (reader.number <= last && reader.position < MOST_BYTES) {
    const line = reader.next();
    if (!line) break;
    const isRow = startsWithNumber(line);
    const isWanted = wanted.has(line.number);
    // The rows in the middle of a table tell nothing new.
    if (!(isRow && wasRow) || isWanted) unread.push(line);
    if (unread.length === 2 * MOST_LINES) [unread, namesFor] = [unread.slice(MOST_LINES), newFinder()];
    if (isWanted) {
      const header =
        unread
          .splice(0)
          .map((each) => namesFor(textOf(each)))
          .at(-1) ?? [];
      contexts.set(line.number, { text: textOf(line), previous: textOf(previous), header });
    }
    previous = line;
    wasRow = isRow;
  }
  return contexts;
}

/** Gives the listed values of a plain text their `label`, and the pattern of growth its `agreesUntil`. */
export function addNames(comparison: Comparison, base: Side, settings: CompareSettings): void {
  const { format, pattern } = comparison;
  const listed = allListed(comparison);
  const values = format === "text" ? listedValues(comparison) : [];
  const onset =
    pattern?.kind === "growth" ? listed.find(({ tstLine }) => tstLine === pattern.line) : undefined;
  const wanted = new Set([...values, ...(onset?.values ?? [])].map(({ baseLine }) => baseLine));
  if (wanted.size === 0) return;
  const contexts = contextsOf(wanted, base, () => {
    const finder = new HeaderFinder(textStyleOf(settings));
    return (text) => finder.namesFor(format === "text" ? text : asPlainRow(text));
  });
  const texts = new Map(listed.map(({ baseLine, base }) => [baseLine, base]));
  for (const value of values) {
    const context = contexts.get(value.baseLine);
    const text = context?.text || (texts.get(value.baseLine) ?? "");
    const name = value.column === undefined && valueNameIn(text, context?.header ?? [], value);
    if (name) value.label = name;
  }
  const context = contexts.get(onset?.baseLine ?? 0);
  if (pattern?.kind !== "growth" || !onset || !context) return;
  const step = stepBefore(onset, context, comparison);
  if (step) pattern.agreesUntil = step;
}

const asPlainRow = (text: string): string => text.replace(/[" ]/g, "").replace(/[,;]/g, " ");

/** Such as `Step 3000`: the first value of the row before, if that row agrees and the value counts the rows. */
function stepBefore(
  { baseLine = 0, values }: Difference,
  context: Context,
  comparison: Comparison,
): string | undefined {
  if (allListed(comparison).some((each) => each.baseLine === baseLine - 1)) return undefined;
  const [before = [], row = []] = [context.previous, context.text].map((text) =>
    columnsOfLine(text, comparison.format, [])?.map(({ start, end }) => text.slice(start, end).trim()),
  );
  const at = row.findIndex((cell, index) => cell !== before[index]);
  const [step = "", [first]] = [before[at], values];
  if (!first || before.length !== row.length || at + 1 >= first.field || !/^[-+]?\.?\d/.test(step))
    return undefined;
  const name =
    comparison.format === "text"
      ? valueNameIn(context.previous, context.header, { ...first, field: at + 1, base: step })
      : context.header[at];
  return name && `${name} ${step}`;
}
