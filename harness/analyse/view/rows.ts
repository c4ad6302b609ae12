// Picks the aligned lines that a person should see, in bounded memory.
import {
  type Comparison,
  type Difference,
  describeMoreValues,
  describeValue,
  type LinePair,
  type ValuePair,
} from "../../compare/index.ts";
import { clipped, highlightLines, MOST_CHARACTERS, plain, withControlsShown } from "./highlights.ts";
import type { ViewRow } from "./types.ts";

export interface RowLimits {
  /** How many differences to show. The worst is shown besides. */
  differences: number;
  /** How many equal lines to show around each. */
  context: number;
}

interface VisitedLine extends LinePair {
  values: ValuePair[];
  afterGap?: boolean;
}

/** Keeps the first differences and the worst line, each with the lines around it. */
export class RowPicker {
  readonly #kept: VisitedLine[] = [];
  /** The latest lines, which are kept if a difference follows. */
  #recent: VisitedLine[] = [];
  #differences = 0;
  #trailing = 0;
  #nextLine = 1;
  #skipped = false;
  /** The lines of the result at which the run found something. */
  readonly #linesOfInterest: number[];

  constructor(
    private readonly limits: RowLimits,
    private readonly known: Comparison,
  ) {
    const first = known.differences.slice(0, limits.differences);
    this.#linesOfInterest = [known.worst, ...first].flatMap((found) => found?.tstLine ?? []);
  }

  needs(tstLine: number): boolean {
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

    const differs = line.kind !== "same";
    if (differs) this.#differences++;
    const listed = differs && this.#differences <= differences;
    if (listed || isWorst(line, this.known)) {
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
    const keyOf = ({ kind, baseLine, tstLine }: LinePair) => `${kind} ${baseLine} ${tstLine}`;
    const listed = new Map(comparison.differences.map((difference) => [keyOf(difference), difference]));
    const shown = new Set(this.#kept.map(keyOf));
    return [
      ...comparison.differences
        .filter((difference) => !shown.has(keyOf(difference)))
        .map((difference) => rowOf(difference, comparison)),
      ...this.#kept.map((seen) => rowOf({ ...seen, note: listed.get(keyOf(seen))?.note }, comparison)),
    ];
  }
}

/** The rows of the differences that a comparison lists, for when its texts cannot be read again. */
export function listedRows(comparison: Comparison, most: number): ViewRow[] {
  return comparison.differences.slice(0, most).map((difference, index, all) => {
    const afterGap = index > 0 && (difference.tstLine ?? 0) > (all[index - 1]?.tstLine ?? Infinity) + 1;
    return rowOf({ ...difference, afterGap }, comparison);
  });
}

function isWorst({ baseLine, tstLine }: LinePair, { worst }: Comparison): boolean {
  return worst !== undefined && worst.baseLine === baseLine && worst.tstLine === tstLine;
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
    ? highlightLines({ base, tst, agree: kind === "same", values: moreValues > 0 ? [] : values })
    : [plain(base ?? ""), plain(tst ?? "")];

  const failing = values.filter(({ agree }) => !agree);
  const unnoted = Math.max(failing.length - MOST_NOTES, 0) + moreValues;
  const notes = [
    note ?? (path !== undefined && kind !== "changed" ? `${path} ${kind}` : []),
    failing.slice(0, MOST_NOTES).map((value) => describeValue(value, comparison)),
    unnoted > 0 ? describeMoreValues(unnoted, line) : [],
  ].flat();
  const { worst } = comparison;
  const hasWorst =
    worst?.variable === undefined
      ? isWorst(line, comparison) && (path === undefined || path === worst?.path)
      : worst.variable === line.variable;
  return {
    kind,
    base: base === undefined ? undefined : { number: line.baseLine, pieces: pieces[0] ?? [], ...cutOf(base) },
    tst: tst === undefined ? undefined : { number: line.tstLine, pieces: pieces[1] ?? [], ...cutOf(tst) },
    place: path === undefined || line.variable !== undefined ? undefined : withControlsShown(clipped(path)),
    notes: notes.length > 0 ? notes.map((text) => withControlsShown(clipped(text))) : undefined,
    share: failing.length > 0 ? failing.reduce((most, { share }) => Math.max(most, share), 0) : undefined,
    afterGap: line.afterGap || undefined,
    worst: hasWorst || undefined,
  };
}
