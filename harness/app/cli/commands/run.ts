import { interruptible } from "../../../support/interrupt.ts";
import { defineCommand, textOption } from "../command.ts";
import { checkModes, MODE_OPTIONS, SHARD_OPTIONS } from "../mode-options.ts";
import { runOnce } from "../run-once.ts";
import { RUN_OPTIONS } from "../run-options.ts";
import { CODE_OPTIONS, SEED_OPTIONS } from "../scenario-options.ts";
import { selectionOptions, variantOption, withSelectedArguments } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options(RUN_OPTIONS)
      .options(SEED_OPTIONS)
      .options(CODE_OPTIONS)
      .group(Object.keys(CODE_OPTIONS), "Code scenarios:")
      .option("variant", variantOption)
      .option("cache", {
        describe: "Skip the engine where nothing that it depends on has changed",
        type: "boolean",
      })
      .option("against", textOption("Compare with this other build of the engine, in place of the baselines"))
      .option("engine", textOption("Run this build of the engine, in place of the config's program"))
      .option("ctest", {
        describe: "Run as a test of CTest: exit with 77 when every case is skipped",
        type: "boolean",
      })
      .option("update", { describe: "Accept the results afterwards", type: "boolean", alias: "u" })
      .option("force", { describe: "With --update: accept what looks like a mistake too", type: "boolean" })
      .options({ ...SHARD_OPTIONS, ...MODE_OPTIONS })
      .check(checkModes)
      .example("$0 run", "Run everything")
      .example("$0 run scenarios/heat 'pipe#s1'", "A folder, and one subtest")
      .example("$0 run --tag 'fast and not mpi'", "By tags")
      .example("$0 run --reporter junit=report.xml", "Also write a report for CI"),

  async run(options) {
    if (options.watch) {
      const { watch } = await import("../../watch/watch.ts");
      return interruptible((signal) => watch(options, signal));
    }
    const exitCode = await withSelectedArguments(options, (selected) =>
      interruptible((signal) => runOnce(selected, options, signal)),
    );
    // A timer that a scenario left in our own process must not keep it alive.
    if (options.isolate === "none") setTimeout(() => process.exit(), 1000).unref();
    return exitCode;
  },
});
