// Finds the assertion that looks at a promise where its value was meant. A promise is truthy, defined, and equal to
// any other, so such an assertion would hold whatever the value is.
import { customMatchers, type MatchersObject } from "@vitest/expect";
import { CannotCompare, isPromise } from "../api/opaque.ts";

type Matcher = MatchersObject[string];

export class MissingAwait extends CannotCompare {
  constructor(matcher: string) {
    super(`${matcher} was given a promise; await it, or use .resolves`);
  }
}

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

/** `toSatisfy` would take an async predicate's promise for a yes. */
export const toSatisfy: Matcher = function (actual, predicate: (value: unknown) => unknown, ...rest) {
  const checked = (value: unknown) => {
    const answer = predicate(value);
    if (isPromise(answer))
      throw new CannotCompare("toSatisfy cannot wait for an async predicate; await the value first");
    return answer;
  };
  // A failure's message shows the predicate's name.
  Object.defineProperty(checked, "name", { value: predicate.name });
  return (customMatchers.toSatisfy as Matcher).call(this, actual, checked, ...rest);
};

/** `t.match` does not wait for an async matcher. It reads `pass` from the promise, and so its `not` would always hold. */
export function refusingAsyncMatch(name: string, matcher: Matcher): Matcher {
  const get = () => {
    throw new CannotCompare(`t.match cannot wait for the async matcher ${name}; use it on t.check`);
  };
  return function (...args) {
    const result = matcher.apply(this, args);
    return result instanceof Promise
      ? Object.defineProperty(result, "pass", { get, configurable: true })
      : result;
  };
}
