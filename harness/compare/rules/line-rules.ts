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
    for (const { index, rule, columns, paths, clause } of active) {
      if (rule.widths !== undefined) this.widths = [rule.widths].flat();
      const fields = columns?.flatMap((column) =>
        typeof column === "number" ? column : (positions.get(column) ?? []),
      );
      if (fields?.length === 0) continue;
      if (!fields && !paths) {
        if (rule.unordered !== true || clause || unordered) rulebook.used.add(index);
        if (clause) {
          // A later rule for the whole line overrides the earlier ones for its columns.
          rest = clause;
          narrowed = false;
          this.columns.length = 0;
        }
        continue;
      }
      narrowed ||= clause?.ignore === false;
      for (const field of fields ?? []) {
        if (clause) this.columns[field] = clause;
        if (rule.key) this.keys.push(field);
        this.waiting.push({ index, field });
      }
    }
    this.rest = rest;
    this.dropped = rest.ignore && !narrowed;
    this.unordered = unordered;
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
