import { InputError } from "../../support/errors.ts";
import type { Line } from "../input/lines.ts";
import { LineRules } from "./plan.ts";
import type { CompiledRule, Rulebook } from "./rulebook.ts";

/** Gives the names of a line's columns. A plain text may hold many tables, so it is asked for every line. */
export type ColumnNamer = (line: Line, widths?: number[]) => readonly string[];

const MOST_PLANS = 1000;

/** Makes plans for both sides, so that lines under the same rules get the very same one. */
export class LineRulesCache {
  private readonly plans = new Map<readonly string[], Map<string, LineRules>>();
  private readonly names = new Map<string, readonly string[]>();

  constructor(
    readonly book: Rulebook,
    readonly entries: readonly CompiledRule[],
  ) {}

  /** One array for each list of names. */
  intern(names: readonly string[]): readonly string[] {
    if (this.names.size > MOST_PLANS) {
      this.names.clear();
      this.plans.clear();
    }
    const key = JSON.stringify(names);
    if (!this.names.has(key)) this.names.set(key, names);
    return this.names.get(key) ?? names;
  }

  plan(active: readonly CompiledRule[], names: readonly string[], unordered: boolean): LineRules {
    let key = unordered ? "u" : "";
    for (const { index } of active) key += `${index},`;
    const plans = this.plans.get(names) ?? new Map<string, LineRules>();
    const known = plans.get(key);
    if (known) return known;
    const plan = new LineRules(this.book, active, names, unordered);
    this.plans.set(names, plans.set(key, plan));
    return plan;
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

  constructor(
    private readonly planner: LineRulesCache,
    private readonly file: string,
  ) {
    this.names = planner.intern([]);
    this.byLine = planner.entries.some(({ lines, from }) => lines ?? from);
  }

  nameColumns(names: readonly string[] | ColumnNamer): void {
    this.names = typeof names === "function" ? names : this.planner.intern(names);
    this.constant = undefined;
  }

  /** The plan of every line, when no rule looks at a line's text. */
  get constantPlan(): LineRules | undefined {
    const { planner, names } = this;
    if (this.byLine || typeof names === "function") return undefined;
    this.constant ??= planner.plan(planner.entries, names, planner.entries.some(arranges));
    return this.constant;
  }

  planFor(line: Line): LineRules {
    const constant = this.constantPlan;
    if (constant) return constant;
    const active: CompiledRule[] = [];
    let unordered = false;
    for (const entry of this.planner.entries) {
      const place = this.placeInBlock(entry, line);
      if (place === "outside" || entry.lines?.test(line.text) === false) continue;
      active.push(entry);
      // A block's first and last lines keep their places, or two blocks would run into one.
      unordered ||= place === "inside" && arranges(entry);
    }
    if (typeof this.names !== "function") return this.planner.plan(active, this.names, unordered);
    const widths = active.findLast(({ rule }) => rule.widths !== undefined)?.rule.widths;
    return this.planner.plan(
      active,
      this.names(line, widths === undefined ? widths : [widths].flat()),
      unordered,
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

  private placeInBlock(entry: CompiledRule, line: Line): "outside" | "edge" | "inside" {
    if (!entry.from) return "inside";
    if (this.open.has(entry)) {
      if (!entry.to?.test(line.text)) return "inside";
      this.open.delete(entry);
      return "edge";
    }
    if (!entry.from.test(line.text)) return "outside";
    this.open.set(entry, line.number);
    return "edge";
  }
}
