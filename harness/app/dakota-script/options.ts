// The command line of dakota_test.perl.
import type { InferredOptionTypes } from "yargs";
import { stemOf } from "../../kinds/dakota/test-files.ts";
import { InputError } from "../../support/errors.ts";
import { textOption } from "../cli/command.ts";

const flag = (describe: string) => ({ describe, type: "boolean" }) as const;

export const SCRIPT_OPTIONS = {
  parallel: flag("Run the parallel subtests (#p0) under mpirun, against .pbase files"),
  base: flag("Write new baselines, as NAME.base.new in the output folder"),
  "baseline-overwrite": flag("Replace the baselines; a subtest that is skipped or fails keeps its old one"),
  "baseline-indir": textOption("The folder of the baselines"),
  "input-dir": textOption("The folder of the test files"),
  "output-dir": textOption("The folder for .tst files, dakota_diffs.out and saved output"),
  "bin-dir": textOption("The folder of dakota and its drivers"),
  "bin-ext": textOption("The ending of the program's name, such as .exe"),
  extract: flag("Write the numbered subtest's input to NAME.in_ or NAME.json_, and run nothing"),
  "file-extract": textOption("The same, to this file"),
  "save-output": flag("Keep each subtest's input, output and restart file (or set DAKOTA_TEST_SAVE_OUTPUT)"),
  "test-properties": textOption("Write the tests' properties for CMake into this folder, and run nothing"),
  valgrind: flag("Run under valgrind (or set DAKOTA_TEST_VALGRIND, and DAKOTA_TEST_VALGRIND_EXTRA_ARGS)"),
} as const;

type Declared = InferredOptionTypes<typeof SCRIPT_OPTIONS>;
export type ScriptOptions = { [Name in keyof Declared]?: Declared[Name] };

export type Mode = "run" | "base" | "extract" | "properties";

/** A request that the script refuses too, with this exit code. */
export class Refusal extends InputError {
  override exitCode = 255;
}

export function modeOf(options: ScriptOptions): Mode {
  const base = options.base || options["baseline-overwrite"];
  const extract = options.extract || options["file-extract"];
  if (options["test-properties"]) return "properties";
  if (base && extract)
    throw new Refusal("--base and --baseline-overwrite cannot go with --extract or --file-extract");
  if (extract) return "extract";
  return base ? "base" : "run";
}

/** As in Perl, "0" switches a variable off. */
export function isSet(variable: string): boolean {
  return !["", "0"].includes(process.env[variable] ?? "");
}

/** The words after the options. */
export interface Targets {
  /** Names or globs of test files, from the input folder. */
  files: string[];
  number?: number;
  /** Ids and specs, as `basecheck run` takes them. */
  names: string[];
}

export function targetsOf(words: string[], mode: Mode): Targets {
  const isNumber = (word: string) => /^\d+$/.test(word);
  const isFile = (word: string) => stemOf(word) !== word;
  const [number, second] = words.filter(isNumber).map(Number);
  if (second !== undefined) throw new Refusal("give one subtest number at most");
  if (mode === "base" && number !== undefined) {
    throw new Refusal(
      `baselines are made for whole files; for one subtest, give an id such as 'dakota_dace#s${number}'`,
    );
  }
  if (mode === "extract" && number === undefined)
    throw new Refusal("give the number of the subtest to extract");
  return {
    files: words.filter(isFile),
    number,
    names: words.filter((word) => !isNumber(word) && !isFile(word)),
  };
}
