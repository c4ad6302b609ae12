import { REPORTER_NAMES } from "../../../reporters/index.ts";
import { splitCommand } from "../../support/shell-words.ts";
import { listOption, numberOption, textOption } from "./command.ts";

const count = (name: string, describe: string, min = 1) => numberOption(name, describe, { min, whole: true });

export const reporterOption = listOption(
  `NAME or NAME=FILE, of ${REPORTER_NAMES.join(", ")}, or the path of a module`,
);

/** The options of every command that runs cases. */
export const RUN_OPTIONS = {
  jobs: { ...count("jobs", "How many cases run at once; the number of cores when unset"), alias: "j" },
  bail: count("bail", "Start no more cases after this many have failed"),
  retries: count(
    "retries",
    "Run a failed case again up to this many times; one that then passes is flaky",
    0,
  ),
  repeat: count("repeat", "Run each case this many times, or until it fails"),
  wrapper: {
    ...textOption("A command that runs the engine's, such as 'valgrind --error-exitcode=9'"),
    coerce: (value: string | string[]) => splitCommand([value].flat().at(-1) ?? ""),
  },
  feature: listOption("Declare a feature that scenarios may require"),
  verbose: { describe: "Show the engines' output as it comes", type: "boolean", alias: "v" },
  reporter: reporterOption,
} as const;
