// Rows in any order: by key where there is one, and else by finding each row a partner within tolerance.
import { InputError } from "../../support/errors.ts";
import type { Work } from "../input/byte-reader.ts";
import { canonical } from "../numbers/decimal.ts";
import { parseNumber } from "../numbers/judge.ts";
import type { Findings } from "../report/findings.ts";
import type { Cell } from "../rows/cells.ts";
import { recordPair, rowsAgree } from "../rows/pairing.ts";
import type { Row, Rows } from "../rows/rows.ts";
import { type AgreeWith, matchWithinTolerance } from "./matching.ts";
import { dropSigns, pairNearest, type UnorderedRow, unorderedRow } from "./unordered-row.ts";

export const MOST_ROWS = 2_000_000;
const MOST_BYTES = 256 * 2 ** 20;
const ROWS_PER_PAUSE = 2048;

export function keyOf(cells: Cell[]): string | undefined {
  const parts = cells
    .filter(({ key }) => key)
    .map(({ shape, numbers }) => {
      const values = numbers.map(({ value }) => parseNumber(value));
      return [
        shape,
        ...values.map((value) => (typeof value === "number" ? String(value) : canonical(value))),
      ];
    });
  return parts.length > 0 ? JSON.stringify(parts) : undefined;
}

/** Takes the next run of unordered rows in one table. All are read before any is parsed, to refuse too many soon. */
function* takeRun(rows: Rows, shapes: Map<string, number>): Work<UnorderedRow<Row>[]> {
  const run = [];
  let bytes = 0;
  const table = rows.peek()?.table;
  for (let row = rows.peek(); row?.rules.unordered && row.table === table; row = rows.peek()) {
    rows.take();
    bytes += row.line.end - row.line.start;
    run.push(row);
    if (run.length > MOST_ROWS || bytes > MOST_BYTES) {
      const limit = `${MOST_ROWS.toLocaleString("en")} rows or ${MOST_BYTES / 2 ** 20} MB`;
      const place = { file: rows.reader.input.name, line: run[0]?.line.number };
      throw new InputError(
        `the rows in any order that begin here pass the limit of ${limit}; sort them first`,
        place,
      );
    }
    if (run.length % ROWS_PER_PAUSE === 0) yield;
  }
  const parsed: UnorderedRow<Row>[] = [];
  for (const row of run) {
    const { cells } = row.fresh();
    // Rows that may agree must be in one group, so whatever may be a number counts as one.
    const widest = cells.map((cell) => cell.withDoubtful?.() ?? cell);
    const shape = widest.map(({ id, shape }) => `${id}\uD802${shape}`).join("\uD802");
    if (!shapes.has(shape)) shapes.set(shape, shapes.size);
    parsed.push(unorderedRow(row, widest, shapes.get(shape) ?? 0, keyOf(cells)));
    if (parsed.length % ROWS_PER_PAUSE === 0) yield;
  }
  return parsed;
}

/** The rows that have no partner yet, in groups that both sides have. Rows without a label are left out. */
function groups(
  base: UnorderedRow[],
  tst: UnorderedRow[],
  labelOf: (row: UnorderedRow) => string | number | undefined,
): [UnorderedRow[], UnorderedRow[]][] {
  const found = new Map<string | number, [UnorderedRow[], UnorderedRow[]]>();
  for (const row of base) {
    const label = row.partner ? undefined : labelOf(row);
    if (label === undefined) continue;
    const group = found.get(label);
    if (group) group[0].push(row);
    else found.set(label, [[row], []]);
  }
  for (const row of tst) {
    const label = row.partner ? undefined : labelOf(row);
    if (label !== undefined) found.get(label)?.[1].push(row);
  }
  return [...found.values()].filter(([, tstGroup]) => tstGroup.length > 0);
}

interface Pairing<Item> {
  agreeWith(base: Item): (tst: Item) => boolean;
  /** The search among rows like these two ran out of budget. With `mayAgree`, the two sides have equally many. */
  onGivingUp(base: Item, tst: Item, mayAgree: boolean): void;
}

/** Gives rows their partners: one with the same key, or else one that agrees, or else the nearest of the same shape. */
export function* pairInAnyOrder<Item>(
  base: UnorderedRow<Item>[],
  tst: UnorderedRow<Item>[],
  pairing: Pairing<Item>,
): Work {
  dropSigns(base.concat(tst));
  const itemOf = (row?: UnorderedRow) => row?.row as Item;
  const agreeWith: AgreeWith = (baseRow) => {
    const agrees = pairing.agreeWith(itemOf(baseRow));
    return (tstRow) => agrees(itemOf(tstRow));
  };

  function* match(baseGroup: UnorderedRow[], tstGroup: UnorderedRow[]): Work {
    for (const [a, b] of groups(baseGroup, tstGroup, ({ shape }) => shape)) {
      if (!(yield* matchWithinTolerance(a, b, agreeWith)))
        pairing.onGivingUp(itemOf(a[0]), itemOf(b[0]), a.length === b.length);
    }
  }

  for (const [a, b] of groups(base, tst, ({ key }) => key)) {
    if (a.length > 1 || b.length > 1) yield* match(a, b);
    pairNearest(a, b);
  }
  // This also pairs rows whose keys are numbers with noise in them.
  yield* match(base, tst);
  for (const [a, b] of groups(base, tst, ({ key, shape }) => (key === undefined ? shape : undefined)))
    pairNearest(a, b);
}

export function* compareUnordered(findings: Findings, baseRows: Rows, tstRows: Rows): Work {
  const shapes = new Map<string, number>();
  const base = yield* takeRun(baseRows, shapes);
  const tst = yield* takeRun(tstRows, shapes);
  yield* pairInAnyOrder(base, tst, {
    agreeWith(baseRow) {
      const row = baseRow.fresh();
      return (tstRow) => rowsAgree(row, tstRow.fresh());
    },
    onGivingUp({ line: baseLine }, { line: tstLine }, mayAgree) {
      if (!mayAgree) return findings.alignmentGaveUp(baseLine.number, tstLine.number);
      const fault = "too many of these rows are nearly alike to pair them in any order; name a key column";
      throw new InputError(fault, { file: baseRows.reader.input.name, line: baseLine.number });
    },
  });

  for (const [index, { row, partner }] of base.entries()) {
    if (partner) recordPair(findings, row.fresh(), partner.row.fresh());
    else findings.addLoneLine("removed", row.line);
    if (index % ROWS_PER_PAUSE === 0) yield;
  }
  for (const { row, partner } of tst) if (!partner) findings.addLoneLine("added", row.line);
}
