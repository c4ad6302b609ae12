import { describeOrphan } from "../../../../reporters/describe.ts";
import { loadProject } from "../../../project/config/load.ts";
import { discover } from "../../../project/discover.ts";
import { clearLeftovers } from "../../../store/baselines/leftovers.ts";
import { deleteOrphan, findOrphans } from "../../../store/baselines/orphans.ts";
import { InputError } from "../../../support/errors.ts";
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
    const orphans = await findOrphans(project, scenarios);
    // A misspelt glob or a missing checkout would make every baseline of a suite look unused.
    const empty = project.suites.find(
      (suite) => ![...scenarios.keys()].some((scenario) => scenario.suite === suite),
    );
    if (yes && empty && orphans.length > 0) {
      const fault = `suite "${empty.name}" has no scenarios, so nothing is deleted; mend or remove the suite`;
      throw new InputError(fault, empty.places.include);
    }
    for (const orphan of orphans) {
      console.log(printableLine(describeOrphan({ file: orphan.baselineFile.file, case: orphan.case })));
      if (yes) await deleteOrphan(orphan);
    }
    const count = plural(orphans.length, "baseline");
    if (orphans.length === 0) console.log("Every baseline has its scenario");
    else console.log(yes ? `${count} deleted` : `${count} unused; "basecheck prune --yes" deletes`);
    return EXIT.ok;
  },
});
