import { resolve } from "node:path";
import { type Calibration, calibrate } from "../../../analyse/calibrate/calibrate.ts";
import { describeReport, publicFieldsOf, scenarioReportOf } from "../../../analyse/calibrate/report.ts";
import { runRepeatedly } from "../../../analyse/calibrate/runs.ts";
import { writeHeaders } from "../../../analyse/calibrate/write.ts";
import { boundlessShare } from "../../../compare/idle-settings.ts";
import { missingVariant } from "../../../run/warnings/missing-variant.ts";
import { sameBuildWarnings } from "../../../run/warnings/same-build.ts";
import { Baselines } from "../../../store/baselines/baselines.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { groupBy } from "../../../support/group-by.ts";
import { interruptible } from "../../../support/interrupt.ts";
import { printableLine } from "../../../support/text.ts";
import { defineCommand, listOption, numberOption } from "../command.ts";
import { fromOption, jsonOption, resultSetsIn } from "../evidence-options.ts";
import { printReport } from "../print-report.ts";
import { printWarnings } from "../print-warnings.ts";
import { RUN_OPTIONS } from "../run-options.ts";
import { selectFromArguments, selectionOptions, variantOption } from "../selection-options.ts";

const { jobs, wrapper, feature } = RUN_OPTIONS;

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options({
        runs: numberOption("runs", "Runs of each build; 3, or 1 with --build, or 0 with only --from", {
          whole: true,
        }),
        build: listOption("Also run this build: a program, or a folder that holds the engines"),
        from: fromOption,
        margin: numberOption("margin", "How many times the noise a tolerance allows; 10 when unset", {
          min: 1,
        }),
        loosest: numberOption("loosest", "Refuse to propose a larger rel than this; 0.005 when unset"),
        "trust-baseline": {
          describe: "Count the baselines as noise even where no result passes",
          type: "boolean",
        },
        write: { describe: "Put the proposals into the scenarios' headers", type: "boolean" },
        json: jsonOption,
        variant: variantOption,
        jobs,
        wrapper,
        feature,
      })
      .example("$0 calibrate --runs 10", "From repeated runs")
      .example("$0 calibrate --build debug --build fast --write", "From three builds, into the headers")
      .example("$0 calibrate --from macos --from windows", "From the results of other machines"),

  async run(options) {
    const { build: builds = [], from = [], margin = 10, loosest = 0.005, trustBaseline, variant } = options;
    const runs = options.runs ?? defaultRuns(builds, from);
    if (runs === 0 && (builds.length > 0 || from.length === 0)) {
      throw new InputError("--runs 0 runs nothing, so it goes with --from and not with --build");
    }
    const selected = await selectFromArguments(options, { forBaselines: true });
    const { project } = selected;
    printWarnings([
      ...(selected.warnings ?? []),
      ...missingVariant(project, variant),
      boundlessShare("--loosest ", loosest),
    ]);
    for (const build of builds)
      printWarnings(await sameBuildWarnings(selected.cases, /[\\/]/.test(build) ? resolve(build) : build));
    const folders = resultSetsIn(from, selected);
    const baselines = new Baselines(variant);
    const running = { jobs: options.jobs, wrapper: options.wrapper, features: options.feature, variant };
    const announce = (name: string) =>
      process.stderr.isTTY && console.error(printableLine(`Running: ${name}`));

    const ran = await interruptible(async (signal) => {
      const resultSets = await runRepeatedly(selected, { runs, builds }, { ...running, signal }, announce);
      return signal.aborted ? undefined : resultSets;
    });
    if (!ran) return EXIT.interrupted;
    const job = {
      selected,
      resultSets: [...ran, ...folders],
      baselines,
      policy: { margin, loosest },
      trustBaseline,
    };
    const calibrations: Calibration[] = [];
    for (const [scenario, cases] of groupBy(selected.cases, (testCase) => testCase.scenario)) {
      calibrations.push(await calibrate(scenario, cases, job));
    }
    if (calibrations.every(({ covered, refused }) => covered.length + refused.length === 0)) {
      throw new InputError("there is no evidence: every selected case was skipped or is marked xfail");
    }

    return interruptible(async (signal) => {
      const confirm = runs > 0 ? { ...running, signal } : undefined;
      const writings = options.write ? await writeHeaders(calibrations, project, confirm) : undefined;
      const scenarios = calibrations.map((calibration) =>
        scenarioReportOf(calibration, writings?.get(calibration)),
      );
      const report = { evidence: job.resultSets.map(({ name }) => name), margin, loosest, scenarios };
      printReport(publicFieldsOf(report), options.json, () => describeReport(report));
      if (signal.aborted) return EXIT.interrupted;
      return scenarios.some(
        (scenario) => scenario.refused.length > 0 || scenario.write?.outcome === "refused",
      )
        ? EXIT.failed
        : EXIT.ok;
    });
  },
});

function defaultRuns(builds: string[], folders: string[]): number {
  if (builds.length > 0) return 1;
  return folders.length > 0 ? 0 : 3;
}
