import { readFileSync } from "node:fs";
import {
  checkStudy,
  DEFAULT_RESTART_FILE,
  progressLine,
  runStudy,
  StudyError,
  writeJson,
} from "../../../../engine/index.ts";
import { causeOf, InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { decodeText, printable } from "../../../support/text.ts";
import { defineCommand, numberOption, textOption } from "../command.ts";
import { printWarnings } from "../print-warnings.ts";

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("file", {
        describe: "A study in Dakota's input language",
        type: "string",
        demandOption: true,
      })
      .option("check", { describe: "Only validate the input", type: "boolean" })
      .option("json", { describe: "Print the results as JSON, at full precision", type: "boolean" })
      .options({
        "read-restart": {
          ...textOption(`Take finished evaluations from this file (alone: ${DEFAULT_RESTART_FILE})`),
          requiresArg: false,
        },
        "stop-restart": numberOption("stop-restart", "Take only the first so many", { whole: true }),
        "write-restart": textOption(`Record evaluations in this file (${DEFAULT_RESTART_FILE})`),
      }),

  async run({ file, check, json, readRestart, stopRestart, writeRestart }) {
    const options = {
      file,
      readRestart: readRestart === "" ? DEFAULT_RESTART_FILE : readRestart,
      stopRestart,
      writeRestart,
    };
    if (stopRestart !== undefined && readRestart === undefined)
      printWarnings(["--stop-restart has no effect without --read-restart"]);
    if (check && json) printWarnings(["--json has no effect with --check"]);
    const text = readInput(file);
    const progress = process.stderr.isTTY ? progressLine((line) => process.stderr.write(line)) : undefined;
    const write = (output: string) => {
      progress?.clear();
      process.stdout.write(printable(output));
    };
    const interrupt = new AbortController();
    const stop = () => interrupt.abort();
    process.once("SIGINT", stop).once("SIGTERM", stop);
    try {
      if (check) {
        write([...checkStudy(text, options), `${file}: the input is valid\n`].join("\n"));
        return EXIT.ok;
      }
      const running = {
        ...options,
        write: json ? undefined : write,
        signal: interrupt.signal,
        onProgress: progress?.update,
      };
      const results = await runStudy(text, running).finally(progress?.clear);
      if (json) writeJson(results, (piece) => process.stdout.write(piece));
      return EXIT.ok;
    } catch (error) {
      if (interrupt.signal.aborted) return EXIT.interrupted;
      if (!(error instanceof StudyError)) throw error;
      console.error(printable(error.message));
      return error.kind === "input" ? EXIT.unusable : EXIT.failed;
    } finally {
      process.off("SIGINT", stop).off("SIGTERM", stop);
    }
  },
});

function readInput(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new InputError(`cannot read the study: ${causeOf(error)}`, { file });
  }
}
