import { describeOrphan } from "../../../../reporters/describe.ts";
import { findConfig, loadProject } from "../../../project/config/load.ts";
import { discover } from "../../../project/discover.ts";
import { clearLeftovers } from "../../../store/baselines/leftovers.ts";
import { deleteOrphan } from "../../../store/baselines/prune/orphans.ts";
import { planPrune } from "../../../store/baselines/prune/prune.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { plural, printableLine } from "../../../support/text.ts";
import { defineCommand } from "../command.ts";
import { configOption } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    yargs
      .option("config", configOption)
      .option("yes", { describe: "Delete them; without it they are only listed", type: "boolean" })
      .example("$0 prune", "List the baselines whose scenario or case is gone")
      .example("$0 prune --yes", "Delete them"),

  async run({ config, yes }) {
    const project = await loadProject(config);
    const scenarios = await discover(project);
    if (yes) await clearLeftovers(project, scenarios);
    const { orphans, unusedGold, fault } = await planPrune(project, scenarios, findConfig(config));
    if (yes && fault) throw fault;
    for (const { orphan, keptAs } of orphans) {
      const { file } = orphan.baselineFile;
      const name = orphan.case === undefined ? file : `${file}, case "${orphan.case}"`;
      console.log(
        printableLine(
          keptAs ? `${name}: unused, but kept: ${keptAs}` : describeOrphan({ file, case: orphan.case }),
        ),
      );
      if (yes && !keptAs) await deleteOrphan(orphan);
    }
    for (const file of unusedGold)
      console.log(printableLine(`${file}: no case reads it; if it is a gold file, delete it yourself`));

    const kept = orphans.filter(({ keptAs }) => keptAs).length;
    const count = plural(orphans.length - kept, "baseline");
    if (fault) console.error(printableLine(`warning: ${fault.message}`));
    else if (orphans.length > kept)
      console.log(yes ? `${count} deleted` : `${count} unused; "basecheck prune --yes" deletes`);
    if (kept > 0) console.log(`${plural(kept, "unused baseline")} kept`);
    if (orphans.length + unusedGold.length === 0) console.log("Every baseline has its scenario");
    return yes && kept > 0 ? EXIT.failed : EXIT.ok;
  },
});
