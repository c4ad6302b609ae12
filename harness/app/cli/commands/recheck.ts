import { lastRunSides } from "../../../judge/sides.ts";
import { recheck } from "../../../run/recheck.ts";
import { withOptionWarnings } from "../../../run/warnings/check-options.ts";
import { interruptible } from "../../../support/interrupt.ts";
import { defineCommand } from "../command.ts";
import { openReports } from "../reports.ts";
import { RUN_OPTIONS } from "../run-options.ts";
import { contextFlags, selectFromArguments, selectionOptions, variantOption } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options({
        jobs: RUN_OPTIONS.jobs,
        reporter: RUN_OPTIONS.reporter,
        feature: RUN_OPTIONS.feature,
        variant: variantOption,
      })
      .example("$0 recheck", "Try a new tolerance or filter on the last outputs")
      .example("$0 recheck --reporter junit=report.xml", "Write a report without running again"),

  async run(options) {
    const selected = await selectFromArguments(options);
    const report = await openReports(
      options.reporter ?? [],
      selected,
      lastRunSides(selected, options.variant),
    );
    const { variant, feature: features } = options;
    const checked = withOptionWarnings(selected, { variant, features });
    const { exitCode } = await interruptible((signal) =>
      recheck(checked, { variant, features, jobs: options.jobs, signal }, report, contextFlags(options)),
    );
    return exitCode;
  },
});
