// Picks the aligned lines that a person should see, in bounded memory.
import {
  allListed,
  type Comparison,
  changesText,
  type Difference,
  describeMoreValues,
  describeValue,
  isSameValue,
  type LinePair,
  type Series,
  type ValuePair,
  withFirstDifferences,
} from "../../compare/index.ts";
import { cutShort, highlightLines, MOST_CHARACTERS, plain, withControlsShown } from "./highlights.ts";
import type { ViewRow } from "./types.ts";

export interface RowLimits {
  /** How many differences to show. The worst and the first of each other kind are shown besides. */
  differences: number;
  /** How many equal lines to show around each. */
  context: number;
}

interface VisitedLine extends LinePair {
  values: (ValuePair & { series?: Series })[];
  afterGap?: boolean;
}

/** Keeps the first differences and the notable ones, each with the lines around it. */
export class RowPicker {
  /** The last line of the result that it was asked about, or given. */
  lastLine = 0;
  readonly #kept: VisitedLine[] = [];
  /** The latest lines, which are kept if a difference follows. */
  #recent: VisitedLine[] = [];
  #differences = 0;
  #trailing = 0;
  #nextLine = 1;
  #skipped = false;
  /** The lines of the result at which the run found something. */
  readonly #linesOfInterest: number[];
  readonly #notable: Difference[];

  constructor(
    private readonly limits: RowLimits,
    private readonly known: Comparison,
  ) {
    const shown = withFirstDifferences(known, limits.differences);
    this.#notable = shown.notable ?? [];
    this.#linesOfInterest = [known.worst, ...allListed(shown)].flatMap((found) => found?.tstLine ?? []);
  }

  needs(tstLine: number): boolean {
    this.lastLine = Math.max(this.lastLine, tstLine);
    return (
      this.#trailing > 0 ||
      this.#linesOfInterest.some((line) => line >= tstLine && line - tstLine <= this.limits.context)
    );
  }

  add(line: LinePair, values: ValuePair[]): void {
    const { context, differences } = this.limits;
    // The comparator leaves out the lines that are ignored, and those that nobody needs.
    const seen: VisitedLine = { ...line, values, afterGap: (line.tstLine ?? 0) > this.#nextLine };
    if (line.tstLine !== undefined) this.#nextLine = line.tstLine + 1;
    this.lastLine = Math.max(this.lastLine, line.tstLine ?? 0);

    const differs = line.kind !== "same";
    if (differs) this.#differences++;
    const listed = differs && this.#differences <= differences;
    const isNotable = differs && this.#notable.some((notable) => keyOf(notable) === keyOf(line));
    if (listed || isNotable || isWorst(line, this.known)) {
      const [first = seen] = this.#recent;
      first.afterGap ||= this.#skipped;
      this.#kept.push(...this.#recent, seen);
      this.#recent = [];
      this.#skipped = false;
      this.#trailing = context;
    } else if (this.#trailing > 0 && (!differs || this.#differences > differences + 1)) {
      this.#kept.push(seen);
      this.#trailing--;
    } else {
      this.#trailing = 0;
      this.#recent.push(seen);
      if (this.#recent.length > context) {
        this.#recent.shift();
        this.#skipped = true;
      }
    }
  }

  /** `comparison` is the one whose lines were added. It also lists differences that are not lines, such as a new column. */
  rows(comparison: Comparison): ViewRow[] {
    const notable = this.#notable.filter(
      (difference) => !comparison.differences.some((first) => isSameDifference(first, difference)),
    );
    const listed = [...comparison.differences, ...notable];
    const notes = new Map(
      allListed(comparison)
        .concat(notable)
        .map((each) => [keyOf(each), each.note]),
    );
    const shown = new Set(this.#kept.map(keyOf));
    // Of values that tie, a second comparison may take another for the worst. That of the run is the one to show.
    const whole = { ...this.known, rules: { ...comparison.rules, ...this.known.rules } };
    return withWorstMarked(
      [
        ...listed
          .filter((difference) => !shown.has(keyOf(difference)))
          .map((difference) => rowOf({ ...difference, afterGap: notable.includes(difference) }, whole)),
        ...this.#kept.map((seen) => rowOf({ ...seen, note: notes.get(keyOf(seen)) }, whole)),
      ],
      whole,
    );
  }
}

const keyOf = ({ kind, baseLine, tstLine }: LinePair) => `${kind} ${baseLine} ${tstLine}`;
const isSameDifference = (a: Difference, b: Difference) =>
  keyOf(a) === keyOf(b) && a.path === b.path && a.note === b.note;

/** The rows of the differences that a comparison lists, for when its texts cannot be read again. */
export function listedRows(comparison: Comparison, most: number): ViewRow[] {
  const listed = most === 0 ? [] : allListed(withFirstDifferences(comparison, most));
  const rows = listed.map((difference, index) => {
    const afterGap = index > 0 && (difference.tstLine ?? 0) > (listed[index - 1]?.tstLine ?? Infinity) + 1;
    return rowOf({ ...difference, afterGap }, comparison);
  });
  return withWorstMarked(rows, comparison);
}

/** Where no value fails, the first difference is the place to go to. */
function withWorstMarked(rows: ViewRow[], { worst }: Comparison): ViewRow[] {
  const first = rows.find(({ kind }) => kind !== "same");
  if (first && worst?.agree !== false) first.worst = true;
  return rows;
}

function isWorst({ baseLine, tstLine }: LinePair, { same, worst }: Comparison): boolean {
  return worst?.agree === same && worst.baseLine === baseLine && worst.tstLine === tstLine;
}

const MOST_NOTES = 4;

const cutOf = ({ length }: string) => length > MOST_CHARACTERS && { cutFrom: length };

export function rowOf(
  line: VisitedLine & Pick<Difference, "note" | "path" | "variable" | "moreValues">,
  comparison: Comparison,
): ViewRow {
  const { kind, base, tst, values, path, note, moreValues = 0 } = line;
  const paired = base !== undefined && tst !== undefined && base !== tst;
  // A list that was cut cannot say which of the other numbers agree.
  const pieces = paired
    ? highlightLines({
        base,
        tst,
        agree: kind === "same",
        values: moreValues > 0 ? [] : values,
        format: comparison.format,
        hasTextChanged: changesText({ ...line, kind: "changed" }),
      })
    : [plain(base ?? ""), plain(tst ?? "")];

  const failing = values.filter(({ agree }) => !agree);
  const { worst } = comparison;
  const noted = failing.filter((value, at) => at < MOST_NOTES || isSameValue(value, worst));
  const unnoted = failing.length - noted.length + moreValues;
  const notes = [
    note ?? (path !== undefined && kind !== "changed" ? `${path} ${kind}` : []),
    noted.map((value) => describeValue({ label: value.series?.valueName, ...value }, comparison)),
    unnoted > 0 ? describeMoreValues(unnoted, line) : [],
  ].flat();
  const hasWorst =
    worst?.variable === undefined
      ? isWorst(line, comparison) && (path === undefined || path === worst?.path)
      : !worst.agree && worst.variable === line.variable;
  return {
    kind,
    base:
      base === undefined
        ? undefined
        : { number: line.baseLine || undefined, pieces: pieces[0] ?? [], ...cutOf(base) },
    tst: tst === undefined ? undefined : { number: line.tstLine, pieces: pieces[1] ?? [], ...cutOf(tst) },
    place: path === undefined || line.variable !== undefined ? undefined : withControlsShown(cutShort(path)),
    notes: notes.length > 0 ? notes.map((text) => withControlsShown(cutShort(text))) : undefined,
    share: failing.length > 0 ? failing.reduce((most, { share }) => Math.max(most, share), 0) : undefined,
    afterGap: line.afterGap || undefined,
    worst: hasWorst || undefined,
  };
}
