import type { Clause, CompiledRule, Rulebook } from "./rulebook.ts";

/** The positions of named columns, from 1. */
export type Positions = ReadonlyMap<string, readonly number[]>;

export function positionsOf(names: readonly string[]): Positions {
  const positions = new Map<string, number[]>();
  for (const [index, name] of names.entries()) {
    const known = positions.get(name);
    if (known) known.push(index + 1);
    else positions.set(name, [index + 1]);
  }
  return positions;
}

/** What the rules in force on a line say about it. Lines under the same rules share one of these. */
export class LineRules {
  /** The line is left out altogether. */
  readonly dropped: boolean;
  readonly unordered: boolean;
  readonly widths?: number[];
  readonly keys: number[] = [];
  readonly numbersOnly: boolean;
  readonly ignoresBreaks: boolean;
  /** The rules with `oneSign`, each with its columns if it names some. */
  readonly vectors: { compiled: CompiledRule; fields?: number[] }[] = [];
  /** Its bytes alone do not say how it is judged, so the fast path must leave it to its cells. */
  readonly needsCells: boolean;
  /** Rules single out some columns. */
  readonly byColumn: boolean;
  private readonly rest: Clause;
  private readonly columns: (Clause | undefined)[] = [];
  /** Column rules that have yet to meet a line with enough columns. */
  private waiting: { index: number; field: number }[] = [];

  constructor(
    private readonly rulebook: Rulebook,
    readonly active: readonly CompiledRule[],
    readonly names: readonly string[],
    unordered: boolean,
  ) {
    const positions = positionsOf(names);
    let rest = rulebook.general;
    let narrowed = false;
    const fieldsOf = (column: number | string) =>
      typeof column === "number" ? column : (positions.get(column) ?? []);
    for (const compiled of active) {
      const { index, rule, columns, paths, clause, conditions = [] } = compiled;
      if (rule.widths !== undefined) this.widths = [rule.widths].flat();
      const fields = columns?.flatMap(fieldsOf);
      if (fields?.length === 0) continue;
      if (rule.oneSign) this.vectors.push({ compiled, fields });
      // The column that picks the rows for statistics, such as the step, is still compared row by row.
      const tested = clause?.statistics ? conditions.flatMap(({ column }) => fieldsOf(column)) : [];
      if (!fields && !paths) {
        if (rule.unordered !== true || clause || unordered) rulebook.used.add(index);
        if (clause) {
          // A later rule for the whole line overrides the earlier ones for its columns.
          const kept = tested.map((field) => this.columns[field] ?? rest);
          rest = clause;
          narrowed = false;
          this.columns.length = 0;
          for (const [at, field] of tested.entries()) this.columns[field] = kept[at];
        }
        continue;
      }
      narrowed ||= clause?.ignore === false;
      for (const field of fields ?? []) {
        if (clause && !tested.includes(field)) this.columns[field] = clause;
        if (rule.key) this.keys.push(field);
        this.waiting.push({ index, field });
      }
    }
    this.rest = rest;
    this.dropped = rest.ignore && !narrowed;
    this.unordered = unordered;
    this.numbersOnly = active.some(({ rule, paths }) => rule.numbersOnly && !paths);
    this.ignoresBreaks = active.some(({ rule }) => rule.ignoreLineBreaks);
    this.needsCells = this.widths !== undefined || this.ignoresBreaks || this.vectors.length > 0;
    this.byColumn = this.columns.length > 0;
  }

  get clauses(): { columns: (Clause | undefined)[]; rest: Clause } {
    return { columns: this.columns, rest: this.rest };
  }

  clauseAt(field: number): Clause {
    return field < this.columns.length ? (this.columns[field] ?? this.rest) : this.rest;
  }

  /** Notes that a line under these rules had so many columns. */
  sawFields(count: number): void {
    if (this.waiting.length === 0) return;
    for (const { index, field } of this.waiting) if (field <= count) this.rulebook.used.add(index);
    this.waiting = this.waiting.filter(({ field }) => field > count);
  }
}
