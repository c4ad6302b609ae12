import { type Cell, NUMBER_MARK } from "../rows/cells.ts";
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

  /** The path without its indexes, which is what a column is in JSON. */
  get column(): string {
    if (!this.parent) return "$";
    return this.parent.column + (typeof this.step === "number" ? "[*]" : formatStep(this.step));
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

/** A value without members. Digits in a string are compared as text. */
export function leafCell(file: string, value: JsonValue, trail: Trail, clause: Clause): Cell {
  const id = trail.path;
  const text = textOf(value);
  if (value.kind === "word" && isNumber(file, value, text)) {
    const group = clause.tolerance.absOfMax ? trail.column : 0;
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

/** The leaves at and below a value that no rule ignores. */
export function* leafCells(
  rulebook: Rulebook,
  active: readonly CompiledRule[],
  file: string,
  value: JsonValue,
  trail = new Trail(),
): Generator<Cell, undefined> {
  let empty = true;
  for (const child of isContainer(value) ? trail.children(file, value) : []) {
    empty = false;
    yield* leafCells(rulebook, active, file, child.value, child.trail);
  }
  if (!empty) return;
  const { clause, key } = rulebook.atPath(active, active.length > 0 ? trail.steps : []);
  if (clause.ignore) return;
  const cell = leafCell(file, value, trail, clause);
  if (key) cell.key = true;
  yield cell;
}
