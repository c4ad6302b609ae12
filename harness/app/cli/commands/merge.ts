import { lastRunSides, type SidesReader } from "../../../judge/sides.ts";
import { merge, openShards } from "../../../run/shards/merge.ts";
import { InterruptedError, interruptible } from "../../../support/interrupt.ts";
import { defineCommand } from "../command.ts";
import { openReports } from "../reports.ts";
import { reporterOption } from "../run-options.ts";
import { contextFlags, PROJECT_OPTIONS, projectFromArguments } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("folders", {
        describe: "The results of each shard, as a folder or a zip file",
        type: "string",
        array: true,
        demandOption: true,
      })
      .options({ ...PROJECT_OPTIONS, reporter: reporterOption })
      .example("$0 merge shards/* --reporter junit=report.xml", "One report for all the shards"),

  async run({ folders, config, outputDir, reporter = [] }) {
    // Opening empties the report files, so it comes first: a refused merge must not leave an older report behind.
    const report = await openReports(reporter, { config }, (result) => readSides(result));
    const project = await projectFromArguments({ config, outputDir });
    // Discovery may set a suite up, so Ctrl-C must not end the process before its tear-down.
    const shards = await interruptible(async (signal) => {
      const opened = await openShards(project, folders);
      if (signal.aborted) throw new InterruptedError();
      return opened;
    });
    const readSides: SidesReader = lastRunSides(shards.selected, shards.variant);
    const flags = contextFlags({ config, outputDir, variant: shards.variant });
    return (await interruptible((signal) => merge(shards, { signal }, report, flags))).exitCode;
  },
});
