import "../kinds.ts";
import {
  causeOf,
  codeOf,
  InputError,
  isSystemError,
  messageOf,
  messageOfCaseFault,
} from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { printable } from "../../support/text.ts";
import { plainCommand } from "./plain-command.ts";

/** These take `--reporter`. */
const REPORTING_COMMANDS = ["run", "recheck", "merge", "dakota", "drift"];

/** Runs one command line, and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  watchOutput();
  let command = "";
  try {
    return await dispatch(args, (name) => {
      command = name;
    });
  } catch (error) {
    console.error(shown(error));
    const exitCode = (error instanceof InputError && error.exitCode) || EXIT.unusable;
    if (REPORTING_COMMANDS.includes(command)) {
      const { reportFailure } = await import("./reports.ts");
      await reportFailure(args, messageOf(error), exitCode);
    }
    return exitCode;
  }
}

/** A message, unless the error is our own bug, whose stack belongs in the bug report. */
function shown(error: unknown): unknown {
  if (isSystemError(error)) return printable(messageOfCaseFault(error));
  // yargs wraps what an option's `coerce` throws in an error of its own.
  const isExpected = error instanceof InputError || (error instanceof Error && error.name === "YError");
  return isExpected ? printable(error.message) : error;
}

async function dispatch(args: string[], onCommand: (name: string) => void): Promise<number> {
  const plain = plainCommand(args);
  if (!plain) return (await import("./parse.ts")).parseAndRun(args, onCommand);
  onCommand(plain.name);
  return (await plain.load()).default.run(plain.options);
}

/** Output that is lost, as on a full disk, makes the command unusable. It still finishes, so that its results are stored. */
function watchOutput(): void {
  let isLost = false;
  for (const name of ["stdout", "stderr"] as const) {
    process[name].on("error", (error) => {
      // `basecheck list | head` closes the pipe early, which is no fault and must not change the verdict.
      if (isLost || codeOf(error) === "EPIPE") return;
      isLost = true;
      console.error(`${name}: cannot write it: ${causeOf(error)}`);
      // The last write may fail after the command has returned its code.
      process.on("exit", () => {
        process.exitCode = EXIT.unusable;
      });
    });
  }
}
