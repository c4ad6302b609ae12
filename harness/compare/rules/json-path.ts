/** The index of an XML element among those of its name. A path may leave it out, and then means them all. */
export class Occurrence {
  constructor(
    readonly index: number,
    readonly isAlone: boolean,
    /** No path can give it. */
    readonly isHidden = false,
  ) {}
}

/** An object's key or an index. */
export type PathStep = string | number | Occurrence;

const ANY = Symbol("any one step");
const ANY_INDEX = Symbol("any one step, in brackets");
const DESCENT = Symbol("any number of steps");
export type JsonPathPattern = (string | number | typeof ANY | typeof ANY_INDEX | typeof DESCENT)[];

const STEP = /(\.\.(?=[^.]))|\.?(?:\[(?:(\d+)|(\*)|"((?:[^"\\]|\\.)*)"|'([^']*)')\]|([^.[\]]+))/y;

/** Reads `$.runs[*].energy`, `runs[0]["a b"]` or `$..time`. Undefined when it is no such path. */
export function parseJsonPath(path: string): JsonPathPattern | undefined {
  const pattern: JsonPathPattern = [];
  STEP.lastIndex = /^\$(?![^.[])/.test(path) ? 1 : 0;
  while (STEP.lastIndex < path.length) {
    const match = STEP.exec(path);
    if (!match) return undefined;
    const [, descent, index, star, escaped, quoted, name] = match;
    if (descent) pattern.push(DESCENT);
    else if (index) pattern.push(Number(index));
    else if (star) pattern.push(ANY_INDEX);
    else if (name === "*") pattern.push(ANY);
    else pattern.push(escaped?.replace(/\\(.)/g, "$1") ?? quoted ?? name ?? "");
  }
  return path === "" ? undefined : pattern;
}

/** Whether the pattern names this value or one that holds it. */
export function covers(pattern: JsonPathPattern, steps: readonly PathStep[]): boolean {
  return matches(pattern, steps, false, 0, 0);
}

/** Whether the pattern names this very value. */
export function names(pattern: JsonPathPattern, steps: readonly PathStep[]): boolean {
  return matches(pattern, steps, true, 0, 0);
}

function matches(
  pattern: JsonPathPattern,
  steps: readonly PathStep[],
  whole: boolean,
  at: number,
  depth: number,
): boolean {
  const wanted = pattern[at];
  const step = steps[depth];
  if (wanted === undefined)
    return (
      !whole ||
      step === undefined ||
      (step instanceof Occurrence && step.isAlone && depth === steps.length - 1)
    );
  if (step === undefined) return false;
  if (wanted === DESCENT)
    return matches(pattern, steps, whole, at + 1, depth) || matches(pattern, steps, whole, at, depth + 1);
  const isOccurrence = step instanceof Occurrence;
  if (isOccurrence && (step.isHidden || !isIndex(wanted)))
    return matches(pattern, steps, whole, at, depth + 1);
  const fits = wanted === ANY || wanted === ANY_INDEX || wanted === (isOccurrence ? step.index : step);
  return fits && matches(pattern, steps, whole, at + 1, depth + 1);
}

const isIndex = (wanted: JsonPathPattern[number]): boolean =>
  typeof wanted === "number" || wanted === ANY_INDEX;

/** The array whose items a key tells apart: `$.atoms` for `$.atoms[*].id`. None if the path has no `[*]`. */
export function arrayAround(key: JsonPathPattern): JsonPathPattern[] {
  const end = key.lastIndexOf(ANY_INDEX);
  return end < 0 ? [] : [key.slice(0, end)];
}

export function formatStep(step: PathStep): string {
  if (step instanceof Occurrence) return step.isAlone ? "" : `[${step.index}]`;
  if (typeof step === "number") return `[${step}]`;
  return /^[A-Za-z_]\w*$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
}
