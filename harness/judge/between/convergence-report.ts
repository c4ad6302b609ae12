import type { Convergence, ConvergenceLevel } from "../../store/results/result.ts";
import { ordersByRichardson } from "./orders.ts";

/** An order below this is better described as none. */
const STALLED = 0.2;

/** Why the check fails, if it does. `values` are the levels' values as numbers. */
export function faultOf(convergence: Convergence, values: number[]): string | undefined {
  const { value, over, order, within, exact, levels } = convergence;
  const at = (level?: ConvergenceLevel) => `${over}=${level?.level}`;
  const needed = exact === "unknown" ? 3 : 2;
  if (levels.length < needed) {
    const what = exact === "unknown" ? "an order without an exact value" : "an order";
    return `${what} needs ${needed} values of ${over}, and the matrix has ${levels.length}`;
  }
  const broken = levels[values.findIndex((number) => !Number.isFinite(number))];
  if (broken) return `${value} is ${broken.value} at ${at(broken)}, which is not a finite number`;

  const [before, last] = levels.slice(-2);
  const vanishing = [before, last].find((level) => level?.error === 0);
  if (vanishing) {
    const what = exact === "unknown" ? "does not change" : "is exact";
    return `${value} ${what} at ${at(vanishing)}, so no order shows; print more digits, or use coarser levels`;
  }
  if (last?.order === undefined)
    return `${value} swings up and down over the finest levels, so no order shows`;
  if (Math.abs(last.order - order) <= within) return undefined;
  if (last.order >= STALLED) return describeOrder(convergence);
  const trend = last.order <= -STALLED ? "grows" : "stalls";
  const subject = exact === "unknown" ? `the change in ${value}` : value;
  return `${subject} ${trend} from ${at(before)} to ${at(last)}: ${describeOrder(convergence)}${hintFor(convergence, values)}`;
}

/** Where another reading of the settings would explain the failure. */
function hintFor({ value, over, order, within, exact, axis, levels }: Convergence, values: number[]): string {
  if (exact === "unknown") return "";
  const isNear = (seen = Number.NaN) => Math.abs(seen - order) <= within;
  if (levels.some((level) => isNear(-(level.order ?? 0)))) {
    const [meaning, word] = axis === "count" ? ["step size", "step"] : ["count", "count"];
    return `; if ${over} is a ${meaning}, add axis=${word}`;
  }
  const points = levels.map(({ step }, index) => ({ step, value: values[index] ?? Number.NaN }));
  if (!isNear(ordersByRichardson(points).at(-1)?.order)) return "";
  return `; it tends to another limit than ${exact}, so if ${value} is not an error, add exact=unknown`;
}

export function describeOrder({ order, within, levels }: Convergence): string {
  const seen = levels.at(-1)?.order ?? Number.NaN;
  const isWithin = Math.abs(seen - order) <= within;
  // Rounding must not carry an order that fails onto the limit.
  const isFaithful = (text: string) => isWithin || Math.abs(Number(text) - order) > within + 1e-12;
  const shown = [2, 4, 8].map((digits) => seen.toFixed(digits)).find(isFaithful);
  return `the order is ${shown ?? seen}, ${isWithin ? "" : "not "}within ${within} of ${order}`;
}

/** A heading, and a row for each level. */
export function tableOf({ value, over, exact, levels }: Convergence): string[] {
  const derived = exact === 0 ? [] : [exact === "unknown" ? "change" : "error"];
  const rows = [
    [over, value, ...derived, "order"],
    ...levels.map((level) => [
      level.level,
      level.value,
      ...derived.map(() => level.error?.toExponential(3) ?? ""),
      level.order?.toFixed(3) ?? "",
    ]),
  ];
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join("  ")
      .trimEnd(),
  );
}
