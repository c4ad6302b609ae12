// Rows in any order: by key where there is one, and else by finding each row a partner within tolerance.
import { InputError } from "../../support/errors.ts";
import type { Work } from "../input/byte-reader.ts";
import { canonical } from "../numbers/decimal.ts";
import { parseNumber } from "../numbers/judge.ts";
import type { Findings } from "../report/findings.ts";
import type { Cell } from "../rows/cells.ts";
import { recordPair } from "../rows/pairing.ts";
import type { Rows } from "../rows/rows.ts";
import { matchWithinTolerance } from "./matching.ts";
import { dropSigns, pairNearest, type UnorderedRow, unorderedRow } from "./unordered-row.ts";

const MOST_ROWS = 2_000_000;
const MOST_BYTES = 256 * 2 ** 20;
const ROWS_PER_PAUSE = 2048;

function keyOf(cells: Cell[]): string | undefined {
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
function* takeRun(rows: Rows, shapes: Map<string, number>): Work<UnorderedRow[]> {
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
  const parsed: UnorderedRow[] = [];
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

export function* compareUnordered(findings: Findings, baseRows: Rows, tstRows: Rows): Work {
  const shapes = new Map<string, number>();
  const base = yield* takeRun(baseRows, shapes);
  const tst = yield* takeRun(tstRows, shapes);
  dropSigns(base.concat(tst));

  function* match(baseGroup: UnorderedRow[], tstGroup: UnorderedRow[]): Work {
    for (const [a, b] of groups(baseGroup, tstGroup, ({ shape }) => shape)) {
      if (yield* matchWithinTolerance(a, b)) continue;
      const [baseLine = 0, tstLine = 0] = [a, b].map(([first]) => first?.row.line.number);
      if (a.length !== b.length) findings.alignmentGaveUp(baseLine, tstLine);
      else {
        const fault = "too many of these rows are nearly alike to pair them in any order; name a key column";
        throw new InputError(fault, { file: baseRows.reader.input.name, line: baseLine });
      }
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

  for (const [index, { row, partner }] of base.entries()) {
    if (partner) recordPair(findings, row.fresh(), partner.row.fresh());
    else findings.addLoneLine("removed", row.line);
    if (index % ROWS_PER_PAUSE === 0) yield;
  }
  for (const { row, partner } of tst) if (!partner) findings.addLoneLine("added", row.line);
}
