// The leaves of a tree as cells, which are what every format hands over to be judged.
import { type Cell, columnCell, NUMBER_MARK, offerDoubtful, type TextStyle } from "../rows/cells.ts";
import type { IgnoredCount } from "../rows/rows.ts";
import { cellWithoutWords } from "../rows/without-words.ts";
import type { Clause, CompiledRule, PathRules, Rulebook } from "../rules/rulebook.ts";
import { Trail } from "./trail.ts";
import type { LeafValue, TreeNode } from "./tree.ts";
import { columnOf, vectorOf } from "./vectors.ts";

export const PLAIN_STYLE: TextStyle = { exactBlanks: false, decimalComma: false };

export class TreeCells {
  constructor(
    private readonly rulebook: Rulebook,
    /** The rules in force. */
    private readonly active: readonly CompiledRule[],
    private readonly style = PLAIN_STYLE,
  ) {}

  rulesAt(trail: Trail): PathRules {
    return this.rulebook.atPath(this.active, this.active.length > 0 ? trail.steps : []);
  }

  cellOf(value: LeafValue, type: string | undefined, trail: Trail, rules: PathRules): Cell {
    const { clause, key, numbersOnly, oneSign } = rules;
    // `true` and `null` are values, and not words.
    const isWords = value.form === "prose" || type === "string" || value.text.startsWith('"');
    const dropsWords = numbersOnly && isWords && !key;
    const whole = this.wholeCell(value, dropsWords ? undefined : type, trail, clause);
    const cell = dropsWords ? cellWithoutWords(whole) : whole;
    if (!oneSign || clause.exact || clause.statistics) return cell;
    const vector = vectorOf(oneSign, trail.steps);
    for (const token of [...cell.numbers, ...(cell.withDoubtful?.().numbers ?? [])]) token.vector = vector;
    return cell;
  }

  private wholeCell(
    { text, form, value = text }: LeafValue,
    type: string | undefined,
    trail: Trail,
    clause: Clause,
  ): Cell {
    const id = trail.path;
    const prefix = type === undefined ? "" : `${type}\uD802`;
    if (form === "literal") return { id, text, shape: prefix + value, numbers: [] };
    const { absOfMax, acrossColumns } = clause.tolerance;
    const ofScale = absOfMax ? trail[acrossColumns ? "table" : "column"] : 0;
    const group = clause.statistics ? columnOf(trail.steps) : ofScale;
    if (form === "number") {
      const numbers = [{ written: text, value, field: 1, group, clause }];
      return { id, text, shape: prefix + NUMBER_MARK, numbers };
    }
    const placed = ({ shape, numbers, withDoubtful }: Cell): Cell => {
      // The numbers of a sentence may be of any kinds, so none gives another its scale.
      for (const [at, number] of numbers.entries()) number.group = at > 0 ? `${group} ${at}` : group;
      const cell = { id, text, shape: prefix + shape, numbers };
      if (withDoubtful) offerDoubtful(cell, () => placed(withDoubtful()));
      return cell;
    };
    return placed(columnCell(value, { field: 1, clause }, this.style));
  }

  /** The leaves and empty branches at and below a node that no rule ignores. Ignored numbers are added to `count`. */
  *below(node: TreeNode, trail = new Trail(), count?: IgnoredCount): Generator<Cell, undefined> {
    let empty = true;
    for (const child of node.kind === "leaf" ? [] : trail.children(node)) {
      empty = false;
      yield* this.below(child.node, child.trail, count);
    }
    if (!empty) return;
    const rules = this.rulesAt(trail);
    const { clause, key } = rules;
    if (clause.ignore) {
      if (count && node.kind === "leaf") count.ignored += node.countNumbers();
      return;
    }
    const value: LeafValue =
      node.kind === "leaf" ? node.read() : { text: node.shown(), form: "literal", value: node.kind };
    const cell = this.cellOf(value, node.type, trail, rules);
    cell.line = node.line;
    if (key) cell.key = true;
    yield cell;
  }

  /** Whether a node holds anything that is not ignored. */
  counts(node: TreeNode | undefined, trail: Trail, count?: IgnoredCount): boolean {
    return node !== undefined && !this.below(node, trail, count).next().done;
  }
}
