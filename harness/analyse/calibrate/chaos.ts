// Finds tables whose runs begin alike and then part for good, and how far their late rows' statistics move.
import { type CompareOptions, compareSeries, type Rule, type SeriesValue } from "../../compare/index.ts";
import { groupBy } from "../../support/group-by.ts";
import { type Policy, roundUp } from "./noise.ts";
import type { Sample } from "./survey.ts";

/** Runs are still together while they differ by less than this share of a column's size. */
const TOGETHER = 1e-6;
/** A difference from the first rows on is a change, and no chaos. */
const FEWEST_EARLY_ROWS = 3;
const FEWEST_LATE_ROWS = 5;
/** Errors grow exponentially, so this far along they are well below those that were seen. */
const SHARE_KEPT_TIGHT = 2 / 3;
/** Even independent rows give figures that scatter, so the limits are at least so many standard errors. */
const STANDARD_ERRORS = 4;
/** Beyond this many standard deviations, or this factor, the runs do not show the same thing. */
const WIDEST = 10;
const MOST_SAMPLES = 8;

type ColumnName = string | number;

export interface Chaos {
  scope: Pick<Rule, "output" | "lines">;
  /** The column that counts the steps, as `where` names it. */
  clock: string;
  columns: Pick<Rule, "column" | "path">;
  /** The runs were together up to this step. */
  together: number;
  /** The rows up to this step are compared one by one. */
  step: number;
  /** The fewest values in a column, and the largest shift of a mean and factor between spreads. */
  seen: { rows: number; mean: number; spread: number };
}

class Column {
  /** The first row in which the runs have parted. */
  partsAt = Infinity;
  /** The largest error as a share of the column's size. */
  error = 0;
  /** Its values, for as long as it is the same in all runs. */
  steps?: number[] = [];
  #size = 0;

  add(row: number, { baseValue, absError }: SeriesValue): void {
    this.#size = Math.max(this.#size, Math.abs(baseValue ?? 0));
    if (absError > 0 || baseValue === null) this.steps = undefined;
    else if (this.steps) this.steps[row] = baseValue;
    if (absError > TOGETHER * this.#size) this.partsAt = Math.min(this.partsAt, row);
    if (absError > 0) this.error = Math.max(this.error, absError / this.#size);
  }
}

interface Table {
  lines?: string;
  hasPaths: boolean;
  columns: Map<ColumnName, Column>;
}

/** `samples` are runs that are all believed to be right. */
export async function findChaos(
  samples: Sample[],
  options: CompareOptions,
  policy: Policy,
): Promise<Chaos[]> {
  const found: Chaos[] = [];
  for (const table of await tablesOf(samples, options)) {
    const parting = partingOf(table, policy);
    if (!parting) continue;
    const chaos = { ...parting, seen: await scatterOf(parting, samples.slice(0, MOST_SAMPLES), options) };
    const { rows, mean, spread } = chaos.seen;
    if (rows >= FEWEST_LATE_ROWS && rows < Infinity && 2 * mean <= WIDEST && 2 * spread <= WIDEST)
      found.push(chaos);
  }
  return found;
}

async function tablesOf([first, ...rest]: Sample[], options: CompareOptions): Promise<Table[]> {
  const tables = new Map<string, Table>();
  for (const { source } of first ? rest : []) {
    const rows = new Map<Table, number>();
    await compareSeries((first as Sample).source, source, options, (all) => {
      const values = all.filter(({ statistic }) => !statistic);
      const scope = values[0]?.series.scope;
      if (!scope || values.length < 2 || scope.variable !== undefined) return;
      const names = values.map(
        ({ series: { scope: own }, field }) => own.path ?? [own.column].flat()[0] ?? field,
      );
      const key = JSON.stringify([scope.lines, names]);
      const table = tables.get(key) ?? {
        lines: scope.lines,
        hasPaths: scope.path !== undefined,
        columns: new Map(),
      };
      tables.set(key, table);
      const row = rows.get(table) ?? 0;
      rows.set(table, row + 1);
      for (const [at, name] of names.entries()) {
        if (!table.columns.has(name)) table.columns.set(name, new Column());
        table.columns.get(name)?.add(row, values[at] as SeriesValue);
      }
    });
  }
  return [...tables.values()];
}

type Parting = Omit<Chaos, "seen">;

function partingOf({ lines, hasPaths, columns }: Table, { margin, loosest }: Policy): Parting | undefined {
  // A column that is noisy from its first row on, such as a zero, is left to an ordinary tolerance.
  const parted = [...columns].filter(([, { partsAt }]) => partsAt > 0 && partsAt < Infinity);
  if (!parted.some(([, { error }]) => error * margin > loosest)) return undefined;
  const [name, { steps = [] } = {}] = [...columns].find(([, column]) => isClock(column.steps)) ?? [];
  const partsAt = Math.min(...parted.map(([, column]) => column.partsAt));
  // A later table may count from the start again.
  const firstParted = steps.slice(partsAt).reduce((least, step) => Math.min(least, step), Infinity);
  const early = steps.slice(0, partsAt).filter((step) => step < firstParted);
  if (name === undefined || new Set(early).size < FEWEST_EARLY_ROWS) return undefined;

  const [start = 0, together = 0] = [early[0], early.at(-1)];
  const step = early.findLast((value) => value <= start + SHARE_KEPT_TIGHT * (together - start)) ?? start;
  const names = parted.map(([column]) => column);
  return {
    scope: lines === undefined ? {} : { lines },
    clock: typeof name === "number" ? `$${name}` : name,
    columns: hasPaths ? { path: names.map(String) } : { column: names },
    together,
    step,
  };
}

const isClock = ([a = 0, b = 0, c = 0]: number[] = []): boolean => a < b && b < c;

function ruleAfter(step: number, { scope, clock, columns }: Parting, mean: number, spread: number): Rule {
  return { ...scope, where: `${clock} > ${step}`, ...columns, mean, spread };
}

/** Takes out the rows in which the runs have parted, so that the noise of the others can be measured. */
export const withoutLateRows = (chaos: Chaos): Rule => ruleAfter(chaos.together, chaos, 1e300, 1e300);

async function scatterOf(
  parting: Parting,
  samples: Sample[],
  options: CompareOptions,
): Promise<Chaos["seen"]> {
  // Under these limits, the share that a mean uses is its shift in standard deviations.
  const rules = [...(options.rules ?? []), ruleAfter(parting.step, parting, 1, 1)];
  const seen = { rows: Infinity, mean: 0, spread: 1 };
  const measure = ({ rule, statistic, pooled = 0, agree, share, relError }: SeriesValue) => {
    if (!statistic || rule !== rules.length - 1) return;
    seen.rows = Math.min(seen.rows, pooled);
    if (statistic === "mean") seen.mean = Math.max(seen.mean, share);
    else if (!agree) seen.spread = Math.max(seen.spread, 1 / Math.max(1 - relError, 0));
  };
  for (const [at, first] of samples.entries()) {
    for (const second of samples.slice(at + 1))
      await compareSeries(first.source, second.source, { ...options, rules }, (values) =>
        values.forEach(measure),
      );
  }
  return seen;
}

/** Statistics scatter far less from one set of runs to the next than rounding does, so they get the margin's root. */
export function ruleOfChaos(chaos: Chaos, { margin }: Policy): Rule {
  const { rows, mean, spread } = chaos.seen;
  const widening = Math.sqrt(margin);
  const ofMean = Math.max(mean * widening, STANDARD_ERRORS * Math.sqrt(2 / rows));
  const ofSpread = Math.max(spread ** widening, Math.exp(STANDARD_ERRORS / Math.sqrt(rows - 1)));
  const tidy = (limit: number) => Math.min(limit > 1 ? Math.ceil(10 * limit) / 10 : roundUp(limit), WIDEST);
  return ruleAfter(chaos.step, chaos, tidy(ofMean), tidy(ofSpread));
}

/** Joins what several cases show of one table, as they will share its rule. */
export function joinChaos(all: Chaos[]): Chaos[] {
  return [...groupBy(all, ({ scope, clock }) => JSON.stringify([scope, clock])).values()].map((same) =>
    same.reduce((a, b) => {
      const both = <Name>(x?: Name | Name[], y?: Name | Name[]) =>
        [...new Set([x ?? [], y ?? []].flat())] as Name[];
      return {
        ...a,
        columns: a.columns.path
          ? { path: both(a.columns.path, b.columns.path) }
          : { column: both(a.columns.column, b.columns.column) },
        together: Math.min(a.together, b.together),
        step: Math.min(a.step, b.step),
        seen: {
          rows: Math.min(a.seen.rows, b.seen.rows),
          mean: Math.max(a.seen.mean, b.seen.mean),
          spread: Math.max(a.seen.spread, b.seen.spread),
        },
      };
    }),
  );
}
