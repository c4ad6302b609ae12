import { lastRunSides, type SidesReader } from "../../../judge/sides.ts";
import { loadProject } from "../../../project/config/load.ts";
import { merge, openShards } from "../../../run/shards/merge.ts";
import { interruptible } from "../../../support/interrupt.ts";
import { defineCommand } from "../command.ts";
import { openReports } from "../reports.ts";
import { reporterOption } from "../run-options.ts";
import { configOption, contextFlags } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("folders", {
        describe: "The results folder of each shard",
        type: "string",
        array: true,
        demandOption: true,
      })
      .options({ config: configOption, reporter: reporterOption })
      .example("$0 merge shards/* --reporter junit=report.xml", "One report for all the shards"),

  async run({ folders, config, reporter = [] }) {
    // Opening empties the report files, so it comes first: a refused merge must not leave an older report behind.
    const report = await openReports(reporter, { config }, (result) => readSides(result));
    const shards = await openShards(await loadProject(config), folders);
    const readSides: SidesReader = lastRunSides(shards.selected, shards.variant);
    const flags = contextFlags({ config, variant: shards.variant });
    return (await interruptible((signal) => merge(shards, { signal }, report, flags))).exitCode;
  },
});
