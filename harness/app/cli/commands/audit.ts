import { audit } from "../../../analyse/audit/audit.ts";
import { describeAudit, percent } from "../../../analyse/audit/report.ts";
import { calibrationRuns } from "../../../analyse/evidence/stores.ts";
import { missingVariant } from "../../../run/warnings/missing-variant.ts";
import { Baselines } from "../../../store/baselines/baselines.ts";
import { ResultStore } from "../../../store/results/store.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { defineCommand } from "../command.ts";
import { fromOption, jsonOption, resultSetsIn, shareOption } from "../evidence-options.ts";
import { printReport } from "../print-report.ts";
import { printWarnings } from "../print-warnings.ts";
import { selectFromArguments, selectionOptions, variantOption } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options({
        min: shareOption("min", "Exit 1 unless this share of the values is guarded, as 95% or 0.95"),
        by: shareOption("by", "Change each value by this share; 1% when unset", { positive: true }),
        from: fromOption,
        all: { describe: "List every finding, not only the largest", type: "boolean" },
        json: jsonOption,
        variant: variantOption,
      })
      .example("$0 audit", "Which changes of the results would go unnoticed?")
      .example("$0 audit --by 1e-6 --min 95%", "A gate for CI"),

  async run(options) {
    const { min, by = 0.01, from = [] } = options;
    const selected = await selectFromArguments(options, { forBaselines: true });
    const { project } = selected;
    printWarnings([...(selected.warnings ?? []), ...missingVariant(project, options.variant)]);
    const folders = resultSetsIn(from, selected).map(({ store }) => store);
    const stores = [new ResultStore(project), ...calibrationRuns(project), ...folders];
    const report = await audit(selected, new Baselines(options.variant), stores, by);
    const passed = min === undefined || (report.share ?? 0) >= min;
    const verdict = passed ? [] : [`That is below --min ${percent(min)}.`];
    printReport({ ...report, min, passed }, options.json, () => [
      ...describeAudit(report, options.all),
      ...verdict,
    ]);
    return passed ? EXIT.ok : EXIT.failed;
  },
});
