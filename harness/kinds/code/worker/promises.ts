// Finds the assertion that looks at a promise where its value was meant. A promise is truthy, defined, and equal to
// any other, so such an assertion would hold whatever the value is.

/** Reported in place of a matcher's verdict. */
export class MissingAwait extends Error {
  constructor(matcher: string) {
    super(`${matcher} was given a promise; await it, or use .resolves`);
  }
}

const isPromise = (value: unknown): boolean =>
  Object(value) === value && "then" in Object(value) && typeof Object(value).then === "function";

/** Also a list of them, as `rows.map(async ...)` gives. */
const holdsPromise = (value: unknown): boolean =>
  isPromise(value) || (Array.isArray(value) && value.some(isPromise));

/** Whether a matcher that does not wait got a promise, and asks about more than the promise itself. */
export function lacksAwait(actual: unknown, matcher: string, args: unknown[]): boolean {
  const [expected] = args;
  if (matcher === "toBeInstanceOf" && isPromise(Object(expected).prototype)) return false;
  if (matcher === "toHaveLength" && Array.isArray(actual)) return false;
  // A function may well have been called with a promise, or have returned one.
  if (typeof actual === "function" && matcher.startsWith("toHave")) return false;
  const asksIdentity = matcher === "toBe" || matcher === "toContain";
  if (asksIdentity && holdsPromise(actual) && holdsPromise(expected)) return false;
  return holdsPromise(actual) || holdsPromise(expected);
}

/** The matcher's arguments. `toSatisfy` would take an async predicate's promise for a yes. */
export function withCheckedPredicate(matcher: string, args: unknown[]): unknown[] {
  const [predicate, ...rest] = args;
  if (matcher !== "toSatisfy" || typeof predicate !== "function") return args;
  const checked = (value: unknown) => {
    const answer: unknown = predicate(value);
    if (isPromise(answer)) throw new MissingAwait(matcher);
    return answer;
  };
  return [checked, ...rest];
}
