import { InputError } from "../../support/errors.ts";
import type { Line } from "../input/lines.ts";
import { LineRules } from "./line-rules.ts";
import { type CompiledRule, looksAtLines, type Rulebook } from "./rulebook.ts";

/** Gives the names of a line's columns. A plain text may hold many tables, so it is asked for every line. */
export type ColumnNamer = (line: Line, widths?: number[]) => readonly string[];

/** Cuts a line, and gives the text of its columns for `where`. A name is a JSON path where there is no header. */
export type ColumnReader = (line: Line, widths?: number[]) => (column: number | string) => string | undefined;

const MOST_HEADERS = 1000;

/** Gives lines under the same rules the same `LineRules` object, which the fast path compares by identity. */
export class LineRulesCache {
  private readonly byNames = new Map<readonly string[], Map<string, LineRules>>();
  private readonly names = new Map<string, readonly string[]>();

  constructor(
    readonly rulebook: Rulebook,
    readonly rules: readonly CompiledRule[],
  ) {}

  /** One array for each list of names. */
  intern(names: readonly string[]): readonly string[] {
    if (this.names.size > MOST_HEADERS) {
      this.names.clear();
      this.byNames.clear();
    }
    const key = JSON.stringify(names);
    if (!this.names.has(key)) this.names.set(key, names);
    return this.names.get(key) ?? names;
  }

  get(active: readonly CompiledRule[], names: readonly string[], unordered: boolean): LineRules {
    let key = unordered ? "u" : "";
    for (const { index } of active) key += `${index},`;
    const byKey = this.byNames.get(names) ?? new Map<string, LineRules>();
    const known = byKey.get(key);
    if (known) return known;
    const rules = new LineRules(this.rulebook, active, names, unordered);
    byKey.set(key, rules);
    this.byNames.set(names, byKey);
    return rules;
  }
}

const arranges = ({ rule }: CompiledRule): boolean => rule.unordered === true || rule.key === true;

/** Follows one side from line to line, and tells which rules are in force. */
export class RuleTracker {
  /** The line at which each open block began. */
  private readonly open = new Map<CompiledRule, number>();
  private names: readonly string[] | ColumnNamer;
  private readonly byLine: boolean;
  private constant?: LineRules;
  /** No condition holds until the format sets it, as on the titles above a table. */
  readColumns?: ColumnReader;

  constructor(
    private readonly cache: LineRulesCache,
    private readonly file: string,
  ) {
    this.names = cache.intern([]);
    this.byLine = cache.rules.some(looksAtLines);
  }

  nameColumns(names: readonly string[] | ColumnNamer): void {
    this.names = typeof names === "function" ? names : this.cache.intern(names);
    this.constant = undefined;
  }

  /** Whether a rule ignores a column by this name. */
  ignoresColumn(name: string): boolean {
    return this.cache.rules.some(({ rule, columns }) => rule.ignore && columns?.includes(name));
  }

  /** The rules of every line, when no rule looks at a line's text. */
  get constantRules(): LineRules | undefined {
    const { cache, names } = this;
    if (this.byLine || typeof names === "function") return undefined;
    this.constant ??= cache.get(cache.rules, names, cache.rules.some(arranges));
    return this.constant;
  }

  rulesFor(line: Line): LineRules {
    const constant = this.constantRules;
    if (constant) return constant;
    let active: CompiledRule[] = [];
    const arranging: CompiledRule[] = [];
    for (const compiled of this.cache.rules) {
      const place = this.placeInBlock(compiled, line);
      if (place === "outside" || compiled.lines?.test(line.text) === false) continue;
      active.push(compiled);
      // A block's first and last lines keep their places, or two blocks would run into one.
      if (place === "inside" && arranges(compiled)) arranging.push(compiled);
    }
    const given = active.findLast(({ rule }) => rule.widths !== undefined)?.rule.widths;
    const widths = given === undefined ? undefined : [given].flat();
    const names = typeof this.names === "function" ? this.names(line, widths) : this.names;
    if (active.some(({ conditions }) => conditions)) {
      const cellAt = this.readColumns?.(line, widths);
      const cellOf = (column: number | string) =>
        cellAt?.((typeof column === "string" && names.indexOf(column) + 1) || column);
      active = active.filter(({ conditions = [] }) =>
        conditions.every((test) => test.holds(cellOf(test.column))),
      );
    }
    return this.cache.get(
      active,
      names,
      arranging.some((compiled) => active.includes(compiled)),
    );
  }

  /** An ignored block that never ends would hide the rest of the file. */
  finish(): void {
    for (const [{ rule, to }, line] of this.open) {
      if (!rule.ignore || !to || to.test("")) continue;
      const fault = `the ignored block that begins here never ends: no later line matches "${rule.to}"`;
      throw new InputError(fault, { file: this.file, line });
    }
  }

  private placeInBlock(compiled: CompiledRule, line: Line): "outside" | "edge" | "inside" {
    if (!compiled.from) return "inside";
    if (this.open.has(compiled)) {
      if (!compiled.to?.test(line.text)) return "inside";
      this.open.delete(compiled);
      return "edge";
    }
    if (!compiled.from.test(line.text)) return "outside";
    this.open.set(compiled, line.number);
    return "edge";
  }
}
