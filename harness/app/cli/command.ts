import type { ArgumentsCamelCase, Argv } from "yargs";
import { InputError } from "../../support/errors.ts";

/** A subcommand. Its module is loaded only when it is used. */
export interface Command<Options = unknown> {
  options(yargs: Argv): Argv<Options>;
  /** Returns the exit code. */
  run(options: ArgumentsCamelCase<Options>): number | Promise<number>;
}

export function defineCommand<Options>(command: Command<Options>): Command<Options> {
  return command;
}

// yargs gives a list for a repeated option, whatever its type; these settle what a repeat means.

/** An option with one value. When it is repeated, the last one wins. */
export function textOption(describe: string) {
  return { describe, type: "string", requiresArg: true, coerce: last } as const;
}

/** An option that may be repeated, with one value each time. */
export function listOption(describe: string) {
  const coerce = (value: string | string[]): string[] => [value].flat();
  return { describe, type: "string", requiresArg: true, coerce } as const;
}

/** A number option. yargs alone would turn a bad number into NaN. */
export function numberOption(name: string, describe: string, { min = 0, whole = false } = {}) {
  const coerce = (value: string | string[]): number => {
    const text = last(value);
    const number = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isFinite(number) && number >= min && (!whole || Number.isInteger(number))) return number;
    throw new InputError(
      `--${name} needs a ${whole ? "whole " : ""}number of at least ${min}, not "${text}"`,
    );
  };
  return { describe, type: "string", requiresArg: true, coerce } as const;
}

function last(value: string | string[]): string {
  return [value].flat().at(-1) ?? "";
}
