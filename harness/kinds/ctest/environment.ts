import { delimiter } from "node:path";
import { CaseError } from "../../support/errors.ts";
import type { Properties } from "./properties.ts";

export type Environment = Record<string, string | undefined>;

/** What each operation of ENVIRONMENT_MODIFICATION makes of a variable. */
const OPERATIONS: Record<
  string,
  (old: string | undefined, value: string, original?: string) => string | undefined
> = {
  reset: (_old, _value, original) => original,
  set: (_old, value) => value,
  unset: () => undefined,
  string_append: (old = "", value) => old + value,
  string_prepend: (old = "", value) => value + old,
  path_list_append: (old, value) => (old ? old + delimiter + value : value),
  path_list_prepend: (old, value) => (old ? value + delimiter + old : value),
  cmake_list_append: (old, value) => (old ? `${old};${value}` : value),
  cmake_list_prepend: (old, value) => (old ? `${value};${old}` : value),
};

/** The environment that CTest gives a test, when it was itself started with `inherited`. */
export function environmentOf(properties: Properties, inherited: Environment): Environment {
  const original: Environment = { ...inherited, CTEST_INTERACTIVE_DEBUG_MODE: "1" };
  for (const entry of properties.ENVIRONMENT) {
    // A name without a value unsets the variable.
    const [, name = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(entry) ?? [];
    original[name] = value;
  }
  const environment = { ...original };
  for (const entry of properties.ENVIRONMENT_MODIFICATION) {
    const [, name = "", operation = "", value = ""] = /^([^=]*)=([^:]*):(.*)$/s.exec(entry) ?? [];
    if (!Object.hasOwn(OPERATIONS, operation))
      throw new CaseError(`ENVIRONMENT_MODIFICATION: "${entry}" has no operation that basecheck knows`);
    environment[name] = OPERATIONS[operation]?.(environment[name], value, original[name]);
  }
  return environment;
}
