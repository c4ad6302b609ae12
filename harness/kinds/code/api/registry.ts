import type { MatchersObject } from "@vitest/expect";
import type { Layer } from "../../../project/config/settings.ts";
import type { ScenarioContext } from "./context.ts";

/** The settings of an input file's header, less those that only an input file has a use for. */
export const OPTION_NAMES = [
  ...(["tags", "hidden", "skip", "xfail", "mayfail", "requires"] as const),
  ...(["timeout", "maxOutput", "group", "dependsOn", "slots", "locks", "files", "env"] as const),
  ...(["args", "wrapper", "stdin", "exitCode", "maxCpu", "maxMemory"] as const),
  ...(["tolerance", "rules", "whitespace", "allowEmpty"] as const),
] as const;

export type ScenarioOptions = Pick<Layer, (typeof OPTION_NAMES)[number]>;

export type ScenarioBody = (t: ScenarioContext) => unknown;

export interface Declaration {
  name: string;
  /** The `suite()` blocks around it, from the outermost. */
  suites: string[];
  /** Their options, and then its own. */
  layers: ScenarioOptions[];
  body: ScenarioBody;
}

/** The runner's end of the functions that a scenario file calls as it loads. */
export interface Registry {
  addScenario(declaration: Declaration): void;
  addMatchers(matchers: MatchersObject): void;
}

// Global, so that it is found by any copy of this package that a scenario's imports lead to.
export const REGISTRY = Symbol.for("basecheck.registry");

export function registry(): Registry {
  const found: Registry | undefined = Reflect.get(globalThis, REGISTRY);
  if (!found) throw new Error('a scenario file does not run by itself; "basecheck run" runs it');
  return found;
}
