// Finds the vectors among rows for `oneSign`, and which of the result's have changed their sign.
import { bisect } from "../../support/bisect.ts";
import { InputError } from "../../support/errors.ts";
import { ITEMS_PER_PAUSE, type Work } from "../input/byte-reader.ts";
import { doubleOf } from "../numbers/judge.ts";
import type { LineRules } from "../rules/line-rules.ts";
import type { CompiledRule } from "../rules/rulebook.ts";
import { flip, flippedAmong, type SignVote, voteOf } from "../rules/signs.ts";
import { type Cell, type NumberToken, offerDoubtful } from "./cells.ts";
import type { Row, Rows } from "./rows.ts";

interface Component {
  token: NumberToken;
  compiled: CompiledRule;
  /** Tells the vectors of one stretch of lines apart. */
  part: string | number;
}

/** Lines whose vectors are the same. */
interface Stretch {
  first: number;
  last: number;
  table: number;
  votes: Map<Component["part"], SignVote>;
}

const isEdge = ({ from, to }: CompiledRule, text: string): boolean =>
  Boolean(from?.test(text) || to?.test(text));

function componentsIn(text: string, { vectors }: LineRules, cells: Cell[]): Component[] {
  // A block's first and last lines are headings.
  const active = vectors.filter(({ compiled }) => !isEdge(compiled, text));
  return cells.flatMap(({ numbers }) =>
    numbers.flatMap((token) => {
      const { field, clause, vector } = token;
      const { compiled } = active.findLast(({ fields }) => fields?.includes(field) !== false) ?? {};
      if (!compiled || clause.exact || clause.statistics || (compiled.paths && vector === undefined))
        return [];
      return { token, compiled, part: vector ?? (compiled.rule.oneSign === "column" ? field : 0) };
    }),
  );
}

function* valuesOf(rows: Rows): Generator<number, undefined> {
  for (const row of rows.everyRow())
    for (const { token } of componentsOf(row, rows)) yield doubleOf(token.value);
}

function componentsOf(row: Row, { reader }: Rows): Component[] {
  const { line, rules } = row;
  if (rules.vectors.length === 0 || row.isDropped) return [];
  const components = componentsIn(line.text, rules, row.cells);
  if (components.length > 0 && rules.unordered) {
    const fault = 'this line is under rules for both "oneSign" and any order; narrow one of them';
    throw new InputError(fault, { file: reader.input.name, line: line.number });
  }
  return components;
}

export class RowSigns {
  private readonly open = new Map<CompiledRule, Stretch>();
  /** For each rule, the stretches of the result in which some vector has flipped, in order. */
  private readonly flipped = new Map<CompiledRule, { first: number; last: number; parts: Set<unknown> }[]>();

  /** The components of the two sides are paired in order. Where that is wrong, the two differ anyway. */
  *measure(base: Rows, tst: Rows): Work {
    const partners = valuesOf(base);
    let count = 0;
    for (const row of tst.everyRow()) {
      const { line, table } = row;
      const components = componentsOf(row, tst);
      for (const [compiled, stretch] of this.open) {
        const hasLeft = compiled.from
          ? isEdge(compiled, line.text)
          : !components.some((component) => component.compiled === compiled);
        // Each line of JSON is a document of its own.
        const isOneLine = compiled.rule.oneSign === "row" || components[0]?.token.vector !== undefined;
        if (hasLeft || isOneLine || stretch.table !== table) this.close(compiled, stretch);
      }
      for (const { token, compiled, part } of components) {
        const stretch = this.open.get(compiled) ?? { first: line.number, last: 0, table, votes: new Map() };
        this.open.set(compiled, stretch);
        stretch.last = line.number;
        voteOf(stretch.votes, part).add(partners.next().value ?? 0, doubleOf(token.value));
      }
      if (++count % ITEMS_PER_PAUSE === 0) yield;
    }
    for (const [compiled, stretch] of this.open) this.close(compiled, stretch);
  }

  /** Changes the signs in the cells of one line of the result. */
  apply(line: Row["line"], rules: LineRules, cells: Cell[]): Cell[] {
    if (rules.vectors.length === 0) return cells;
    for (const { token, compiled, part } of componentsIn(line.text, rules, cells))
      if (this.partsAt(compiled, line.number)?.has(part)) flip(token);
    for (const cell of cells) {
      const { withDoubtful } = cell;
      if (withDoubtful) offerDoubtful(cell, () => this.apply(line, rules, [withDoubtful()])[0] as Cell);
    }
    return cells;
  }

  private close(compiled: CompiledRule, { first, last, votes }: Stretch): void {
    this.open.delete(compiled);
    const parts = flippedAmong(votes);
    if (parts.size === 0) return;
    if (!this.flipped.has(compiled)) this.flipped.set(compiled, []);
    this.flipped.get(compiled)?.push({ first, last, parts });
  }

  private partsAt(compiled: CompiledRule, line: number): Set<unknown> | undefined {
    const stretches = this.flipped.get(compiled) ?? [];
    const stretch = stretches[bisect(stretches.length, (at) => (stretches[at]?.last ?? line) < line)];
    return stretch && stretch.first <= line ? stretch.parts : undefined;
  }
}
