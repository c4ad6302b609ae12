// `drift --reporter`.
import type { DriftAsRun } from "../../analyse/drift/as-run.ts";
import type { DriftReport } from "../../analyse/drift/drift.ts";
import { describeTotals } from "../../analyse/drift/report.ts";
import type { RunInfo, RunSummary } from "../../run/events.ts";
import { countVerdicts } from "../../store/results/verdicts.ts";
import { InputError } from "../../support/errors.ts";
import { openReports } from "./reports.ts";

const NAMES = ["markdown", "html"];

type Ending = Pick<RunSummary, "exitCode"> & { report: DriftReport; root: string; verdict: string[] };

/** Empties the report files, and returns what writes them. */
export async function openDriftReports(
  specs: string[],
  asRun: DriftAsRun,
  { config, variant }: { config?: string; variant?: string },
): Promise<(ending: Ending) => Promise<void>> {
  const other = specs.find((spec) => !NAMES.includes(spec.split("=")[0] ?? ""));
  if (other !== undefined)
    throw new InputError(`drift has the reporters ${NAMES.join(" and ")}, and --json, but not "${other}"`);
  const reporter = await openReports(specs, { config }, asRun.readSides, "quiet");
  const started = new Date();
  return async ({ report, root, verdict, exitCode }) => {
    const cases = asRun.results;
    const run: RunInfo = {
      root,
      total: cases.length,
      jobs: 1,
      startedAt: started.toISOString(),
      variant,
      flags: [],
    };
    const summary: RunSummary = {
      run,
      headline: `${describeTotals(report)}${verdict.length > 0 ? " It fails --max." : ""}`,
      cases,
      counts: countVerdicts(cases),
      durationMs: Date.now() - started.getTime(),
      orphans: [],
      faults: [],
      warnings: [...verdict, ...report.warnings],
      accepted: [],
      interrupted: false,
      exitCode,
    };
    await reporter({ type: "start", run });
    await reporter({ type: "end", summary });
  };
}
