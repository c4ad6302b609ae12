import { type Cell, NUMBER_MARK } from "../rows/cells.ts";
import type { IgnoredCount } from "../rows/rows.ts";
import { formatStep, type PathStep } from "../rules/json-path.ts";
import type { Clause, CompiledRule, Rulebook } from "../rules/rulebook.ts";
import { isNumber, JsonCursor, type JsonValue, type Member, stringOf, textOf } from "./json-reader.ts";

/** The way to a value. Its text is made only when it is needed. */
export class Trail {
  constructor(
    private readonly parent?: Trail,
    private readonly step: PathStep = "",
    /** How often the same key came before in its object. */
    private readonly repeat = 0,
  ) {}

  get steps(): PathStep[] {
    const steps: PathStep[] = [];
    for (let trail = this as Trail; trail.parent; trail = trail.parent) steps.push(trail.step);
    return steps.reverse();
  }

  get path(): string {
    if (!this.parent) return "$";
    return this.parent.path + formatStep(this.step) + (this.repeat > 0 ? ` (repeat ${this.repeat})` : "");
  }

  /** What a column is in JSON: the path without the indexes of its innermost array, or array of arrays. */
  get column(): string {
    const { steps } = this;
    const end = steps.findLastIndex((step) => typeof step === "number");
    const start = steps.findLastIndex((step, at) => at < end && typeof step === "string");
    return steps.map((step, at) => (at > start && at <= end ? "[*]" : formatStep(step))).join("");
  }

  /** What a whole table is: the outermost array around the value, or else the object that holds it. */
  get table(): string {
    const { steps } = this;
    const firstIndex = steps.findIndex((step) => typeof step === "number");
    const end = firstIndex < 0 ? steps.length - 1 : firstIndex;
    return steps.slice(0, end).map(formatStep).join("");
  }

  /** The members of a container, each with its trail and with an id that a repeated key does not share. */
  *children(file: string, value: JsonValue): Generator<Member & { trail: Trail; id: string }, undefined> {
    const seen = new Map<PathStep, number>();
    for (const { step, value: child } of JsonCursor.members(file, value)) {
      const repeat = seen.get(step) ?? 0;
      if (typeof step === "string") seen.set(step, repeat + 1);
      yield { step, value: child, trail: new Trail(this, step, repeat), id: `${repeat} ${step}` };
    }
  }
}

export function isContainer({ kind }: JsonValue): boolean {
  return kind === "object" || kind === "array";
}

/** Whether a value begins as a number does. What is ignored need not be valid. */
export function isNumeral(value: JsonValue): boolean {
  return value.kind === "word" && /^[-\dNI]/.test(textOf(value));
}

/** A value without members. Digits in a string are compared as text. */
export function leafCell(file: string, value: JsonValue, trail: Trail, clause: Clause): Cell {
  const id = trail.path;
  const text = textOf(value);
  if (value.kind === "word" && isNumber(file, value, text)) {
    const { absOfMax, acrossColumns } = clause.tolerance;
    const group = absOfMax ? trail[acrossColumns ? "table" : "column"] : 0;
    return {
      id,
      text,
      shape: NUMBER_MARK,
      numbers: [{ written: text, value: text, field: 1, group, clause }],
    };
  }
  let shape = text;
  if (value.kind === "string") shape = JSON.stringify(stringOf(file, value));
  else if (isContainer(value)) shape = value.kind;
  return { id, text, shape, numbers: [] };
}

/** The leaves at and below a value that no rule ignores. The other numbers are added to `count`. */
export function* leafCells(
  rulebook: Rulebook,
  active: readonly CompiledRule[],
  file: string,
  value: JsonValue,
  count?: IgnoredCount,
  trail = new Trail(),
): Generator<Cell, undefined> {
  let empty = true;
  for (const child of isContainer(value) ? trail.children(file, value) : []) {
    empty = false;
    yield* leafCells(rulebook, active, file, child.value, count, child.trail);
  }
  if (!empty) return;
  const { clause, key } = rulebook.atPath(active, active.length > 0 ? trail.steps : []);
  if (clause.ignore) {
    if (count && isNumeral(value)) count.ignored++;
    return;
  }
  const cell = leafCell(file, value, trail, clause);
  if (key) cell.key = true;
  yield cell;
}
