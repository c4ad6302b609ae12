import { InputError } from "../../../support/errors.ts";
import { interruptible } from "../../../support/interrupt.ts";
import { SCRIPT_OPTIONS } from "../../dakota-script/options.ts";
import { standIn } from "../../dakota-script/stand-in.ts";
import { defineCommand } from "../command.ts";
import { openReports } from "../reports.ts";
import { RUN_OPTIONS } from "../run-options.ts";
import { SELECTION, selectionOf } from "../selection-options.ts";

/** The script exits with 1 when it cannot read its options. */
class BadOption extends InputError {
  override exitCode = 1;
}

const { feature, ...RUN } = RUN_OPTIONS;
const { suite, section, ...CHOICE } = SELECTION;

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("selection", {
        describe: "Test files or globs ending in .in or .json, one subtest number, ids or Catch2 specs",
        type: "string",
        array: true,
      })
      .options({ ...SCRIPT_OPTIONS, ...CHOICE, ...RUN })
      .group(Object.keys(SCRIPT_OPTIONS), "As in dakota_test.perl:")
      .group(Object.keys(CHOICE), "Selection:")
      .alias("help", ["man", "?"])
      .example("$0 dakota --label-regex=FastTest", "The quick files, side by side")
      .example("$0 dakota dakota_dace.in 3", "One subtest")
      .example("$0 dakota --baseline-overwrite dakota_dace.in", "Renew a baseline")
      .fail((message: string | null, error: Error | undefined) => {
        if (error && error.name !== "YError") throw error;
        throw new BadOption(`${message ?? error?.message}\nSee "basecheck dakota --help".`);
      }),

  run: (options) =>
    interruptible((signal) =>
      standIn({
        options,
        selection: selectionOf(options),
        run: { ...options, signal },
        openReporter: (source, readSides) => openReports(options.reporter ?? [], source, readSides),
      }),
    ),
});
