/** An object's key or an array's index. */
export type PathStep = string | number;

const ANY = Symbol("any one step");
const DESCENT = Symbol("any number of steps");
export type JsonPathPattern = (PathStep | typeof ANY | typeof DESCENT)[];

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
    else if (star || name === "*") pattern.push(ANY);
    else pattern.push(escaped?.replace(/\\(.)/g, "$1") ?? quoted ?? name ?? "");
  }
  return path === "" ? undefined : pattern;
}

/** Whether the pattern names this value or one that holds it. */
export function covers(pattern: JsonPathPattern, steps: readonly PathStep[], at = 0, depth = 0): boolean {
  const wanted = pattern[at];
  if (wanted === undefined) return true;
  if (depth === steps.length) return false;
  if (wanted === DESCENT)
    return covers(pattern, steps, at + 1, depth) || covers(pattern, steps, at, depth + 1);
  return (wanted === ANY || wanted === steps[depth]) && covers(pattern, steps, at + 1, depth + 1);
}

export function formatStep(step: PathStep): string {
  if (typeof step === "number") return `[${step}]`;
  return /^[A-Za-z_]\w*$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
}
