import { randomInt } from "node:crypto";
import type { SessionOptions } from "../../run/session.ts";
import { InputError } from "../../support/errors.ts";
import { numberOption, textOption } from "./command.ts";

/** An option whose value has one of a few forms. `read` returns nothing for any other. */
function formOption<Value>(
  name: string,
  forms: string,
  describe: string,
  read: (text: string) => Value | undefined,
) {
  const option = textOption(`${describe}: ${forms}`);
  const coerce = (given: string | string[]): Value => {
    const value = read(option.coerce(given));
    if (value === undefined) throw new InputError(`--${name} takes ${forms}, not "${option.coerce(given)}"`);
    return value;
  };
  return { ...option, coerce };
}

export const SEED_OPTIONS = {
  seed: formOption("seed", "a whole number or random", "What t.random and {seed} follow from (1)", (text) => {
    if (text === "random") return randomInt(1, 2 ** 31);
    return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  }),
  order: formOption("order", "random or random:NUMBER", "The order in which cases start", (text) =>
    /^random(:\d+)?$/.test(text) ? (text as SessionOptions["order"]) : undefined,
  ),
  "print-names": { describe: "Name each case before it starts", type: "boolean" },
} as const;

export const CODE_OPTIONS = {
  isolate: formOption(
    "isolate",
    "worker, process or none",
    "Where code scenarios and compiled tests run",
    (text) => (["worker", "process", "none"] as const).find((mode) => mode === text),
  ),
  success: { describe: "Show the assertions that hold too", type: "boolean" },
  benchmark: {
    describe: "Time each case, or the benchmarks in its code, one case at a time",
    type: "boolean",
  },
  "benchmark-save": textOption("Measure, and save the timings in this file"),
  "benchmark-against": textOption("Measure, and fail what is slower than in this file"),
  "benchmark-threshold": numberOption("benchmark-threshold", "By what share it may be slower (0.1)"),
} as const;
