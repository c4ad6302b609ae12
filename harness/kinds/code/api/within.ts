// The matcher `toBeWithin`, for scenarios and for Vitest.

import { inspect, isDeepStrictEqual } from "node:util";
import { type NumberComparison, type Tolerance, toleranceSchema } from "../../../compare/index.ts";
import { judgeNumbers, resolveTolerance } from "../../../compare/numbers/judge.ts";
import { canBeScale } from "../../../compare/rules/scales.ts";
import { validate } from "../../../support/validate.ts";
import { CannotCompare, isOpaque, isPromise, whyOpaque } from "./opaque.ts";
import { isList, isPlain, stepTo } from "./values.ts";

interface Pair extends NumberComparison {
  path: string;
  actual: number | bigint;
  expected: number | bigint;
}

const isNumber = (value: unknown) => typeof value === "number" || typeof value === "bigint";
const isObject = (value: unknown) => typeof value === "object" && value !== null;
const show = (value: unknown) => inspect(value, { depth: 1, maxArrayLength: 8, breakLength: Infinity });

export function toBeWithin(actual: unknown, expected: unknown, given: Tolerance = {}) {
  if (!isNumber(expected) && !isObject(expected)) {
    throw new TypeError(`toBeWithin needs a number, an array or an object, not ${show(expected)}`);
  }
  const tolerance = resolveTolerance(
    validate(toleranceSchema, given, () => ({ file: "toBeWithin's tolerance" })),
  );
  const walk = new Walk(tolerance);
  const misfit = walk.compare(actual, expected, "", isNumber(expected) ? largestOf([expected]) : 0);
  const pass = misfit === undefined && walk.worst === undefined;
  const message = () => {
    const limits = Object.entries(tolerance).map((limit) => limit.join(" "));
    const within = `within ${limits.join(", ")} of`;
    const { worst, differing, compared } = walk;
    if (!worst || misfit) return misfit ?? `expected ${show(actual)} not to be ${within} ${show(expected)}`;
    const ulps = worst.ulps === undefined ? "" : `, ${worst.ulps} ulp`;
    const errors = worst.strict ? "" : ` (abs error ${worst.absError}, rel error ${worst.relError}${ulps})`;
    const fault = `expected ${show(worst.actual)} to be ${within} ${show(worst.expected)}${errors}`;
    return worst.path === ""
      ? fault
      : `${differing} of ${compared} numbers differ; the worst is ${worst.path}: ${fault}`;
  };
  return { pass, message };
}

class Walk {
  compared = 0;
  differing = 0;
  worst?: Pair;
  readonly #tolerance: Tolerance;
  readonly #ancestors = new Set<unknown>();

  constructor(tolerance: Tolerance) {
    this.#tolerance = tolerance;
  }

  /** Judges the numbers, and returns the first difference that is not between two numbers. */
  compare(actual: unknown, expected: unknown, path: string, largest: number): string | undefined {
    if (isNumber(actual) && isNumber(expected)) {
      this.#judge(actual, expected, path, largest);
      return undefined;
    }
    if (actual === expected && !isObject(actual)) return undefined;
    const misfit = (fault = `expected ${show(expected)}, found ${show(actual)}`) =>
      path === "" ? fault : `at ${path}: ${fault}`;
    const found = membersOf(actual);
    const wanted = membersOf(expected);
    if (!found || !wanted) {
      for (const value of [actual, expected]) {
        const opaque = opaqueIn(value, new Set());
        if (opaque) throw new CannotCompare(misfit(whyOpaque(opaque)));
      }
      return isDeepStrictEqual(actual, expected) ? undefined : misfit();
    }
    if (isList(actual) !== isList(expected)) return misfit();
    if (found.size !== wanted.size && isList(expected)) {
      return misfit(`expected ${wanted.size} elements, found ${found.size}`);
    }
    for (const key of found.keys()) if (!wanted.has(key)) return misfit(`${show(key)} was not expected`);
    if (this.#ancestors.has(expected)) throw new TypeError(`toBeWithin cannot follow the cycle at ${path}`);

    this.#ancestors.add(expected);
    const columnMax = this.#scaleOf(wanted, largest);
    for (const [key, value] of wanted) {
      // An instance may keep a field behind a getter.
      const inherited = typeof key === "string" && !(actual instanceof Map) && key in Object(actual);
      if (!found.has(key) && !inherited) return misfit(`${show(key)} is missing`);
      const own: unknown = found.has(key) ? found.get(key) : Reflect.get(Object(actual), String(key));
      const fault = this.compare(own, value, path + stepTo(key), columnMax);
      if (fault) return fault;
    }
    this.#ancestors.delete(expected);
    if (wanted.size === 0 && !isList(expected) && !isPlain(expected) && !(expected instanceof Map)) {
      throw new CannotCompare(misfit(`${show(expected)} shows no fields to compare; give a plain object`));
    }
    return undefined;
  }

  #judge(actual: number | bigint, expected: number | bigint, path: string, largest: number): void {
    this.compared++;
    if (actual === expected) return;
    // Every JavaScript number is a float, whole or not.
    const integers = this.#tolerance.integers || typeof actual === "number" || typeof expected === "number";
    const pair = judgeNumbers(String(expected), String(actual), { ...this.#tolerance, integers }, largest);
    if (pair.agree) return;
    this.differing++;
    const { share = -1, absError = -1 } = this.worst ?? {};
    if (pair.share > share || (pair.share === share && pair.absError > absError)) {
      this.worst = { ...pair, path, actual, expected };
    }
  }

  /** What `absOfMax` is a share of, for these members. `outer` is the scale of what holds them. */
  #scaleOf(members: Map<unknown, unknown>, outer: number): number {
    const { absOfMax, acrossColumns } = this.#tolerance;
    if (!absOfMax) return 0;
    if (!acrossColumns) return largestOf(members.values());
    const cells = [...members.values()].flatMap((row) => [...(membersOf(row)?.values() ?? [row])]);
    return Math.max(outer, largestOf(cells));
  }
}

/** Nothing for a value that is compared whole, such as a string, a date or a set. */
function membersOf(value: unknown): Map<unknown, unknown> | undefined {
  if (value instanceof Map) return value;
  if (isList(value)) return new Map(Array.from(value).entries());
  if (isPromise(value)) throw new CannotCompare("toBeWithin was given a promise; await it");
  const ordinary = Object.prototype.toString.call(value) === "[object Object]";
  return ordinary ? new Map(Object.entries(Object(value))) : undefined;
}

/** A part of a value that is compared whole, in which no difference would be seen. */
function opaqueIn(value: unknown, seen: Set<unknown>): object | undefined {
  if (!isObject(value) || ArrayBuffer.isView(value) || seen.has(value)) return undefined;
  seen.add(value);
  const parts = value instanceof Set || value instanceof Map ? value : Object.values(Object(value));
  if (isOpaque(value)) return value;
  for (const part of parts) {
    const opaque = opaqueIn(part, seen);
    if (opaque) return opaque;
  }
  return undefined;
}

function largestOf(values: Iterable<unknown>): number {
  let largest = 0;
  for (const value of values) {
    if (isNumber(value) && canBeScale(Math.abs(Number(value))))
      largest = Math.max(largest, Math.abs(Number(value)));
  }
  return largest;
}
