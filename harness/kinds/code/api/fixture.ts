import type { ScenarioEngine } from "./engine.ts";
import { faultInOptions } from "./options.ts";

/** How long a fixture's value lives: for one case, for a file's cases in one worker, or as long as the worker. */
export type FixtureScope = "case" | "file" | "worker";

export interface FixtureContext {
  /** Another fixture, which must live at least as long. */
  use<Value>(fixture: Fixture<Value>): Promise<Value>;
  /** Runs when the fixture's scope ends. The last one registered runs first. */
  onTeardown(action: () => unknown): void;
  engine: ScenarioEngine;
}

export interface Fixture<Value> {
  readonly name: string;
  readonly scope: FixtureScope;
  readonly make: Make<Value>;
}

type Make<Value> = (context: FixtureContext) => Value | Promise<Value>;

export const SCOPES: readonly FixtureScope[] = ["case", "file", "worker"];
const BRAND = Symbol.for("basecheck.fixture");

/** Describes something that scenarios need. Nothing is made until one calls `t.use`. */
export function fixture<Value>(name: string, make: Make<Value>): Fixture<Value>;
export function fixture<Value>(
  name: string,
  options: { scope?: FixtureScope },
  make: Make<Value>,
): Fixture<Value>;
export function fixture<Value>(
  name: string,
  ...rest: [Make<Value>] | [{ scope?: FixtureScope }, Make<Value>]
): Fixture<Value> {
  const [{ scope = "case" }, make] = rest.length === 1 ? [{ scope: undefined }, rest[0]] : rest;
  if (typeof name !== "string" || typeof make !== "function") {
    throw new TypeError("fixture() takes a name, options if any, and a function");
  }
  const fault = rest.length === 1 ? undefined : faultInOptions("fixture()", rest[0], ["scope"]);
  if (fault) throw new TypeError(fault);
  if (!SCOPES.includes(scope))
    throw new TypeError(`a fixture's scope is ${SCOPES.join(", ")}, not "${scope}"`);
  const branded = { name, scope, make, [BRAND]: true };
  return branded;
}

export function isFixture(value: unknown): value is Fixture<unknown> {
  return typeof value === "object" && value !== null && BRAND in value;
}
