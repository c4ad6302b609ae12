// The reports of a command line. When the command gives up, they say so: CI may read them and not the exit code.
import { parseArgs } from "node:util";
import { openReporters, REPORTER_NAMES, reportFilesOf } from "../../../reporters/index.ts";
import { harmlessInLogs } from "../../../reporters/logs.ts";
import type { SidesReader } from "../../judge/sides.ts";
import type { Reporter, RunInfo, RunSummary } from "../../run/events.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { countVerdicts } from "../../store/results/verdicts.ts";
import { printableLine } from "../../support/text.ts";
import { checkOutputFiles, type ProjectSource } from "../output-files.ts";

/** What the reporters have been told so far. */
let reported: { run?: RunInfo; cases: CaseResult[]; summary?: RunSummary } = { cases: [] };

/** The project of the command, once it has come as far as opening its reports. */
let opened: ProjectSource | undefined;

export async function openReports(
  specs: string[],
  source: ProjectSource,
  readSides?: SidesReader,
  quiet?: "quiet",
): Promise<Reporter> {
  opened = source;
  await checkOutputFiles(reportFilesOf(specs), source);
  const report = await openReporters(specs, readSides, quiet);
  return (event) => {
    if (event.type === "start") reported = { run: event.run, cases: [] };
    else if (event.type === "caseEnd") reported.cases.push(event.result);
    else if (event.type === "end") reported.summary = event.summary;
    return report(event);
  };
}

/** Writes each report that `args` asks for anew, with the results so far and `message` as a fault of the run. */
export async function reportFailure(args: string[], message: string, exitCode: number): Promise<void> {
  const summary = summaryWith(message, exitCode);
  const { specs, config } = optionsIn(args);
  for (const spec of specs) {
    const [name = "", file] = spec.split("=");
    if (file === undefined && name === "tap" && reported.run) {
      process.stdout.write(harmlessInLogs(`Bail out! ${printableLine(message)}\n`));
    } else if (
      file !== undefined ||
      (!reported.summary && name !== "console" && REPORTER_NAMES.includes(name))
    ) {
      // This report may be the very thing that failed, which the message has said.
      await replay(spec, summary, opened ?? { config }).catch(() => {});
    }
  }
}

/** It reads the words itself, as the failure may be that the command line could not be read. */
function optionsIn(args: string[]): { specs: Set<string>; config?: string } {
  const options = { reporter: { type: "string", multiple: true }, config: { type: "string" } } as const;
  const { reporter = [], config } = parseArgs({ args, options, strict: false }).values;
  const specs = new Set(reporter.filter((spec) => typeof spec === "string"));
  return { specs, config: typeof config === "string" ? config : undefined };
}

function summaryWith(fault: string, exitCode: number): RunSummary {
  const { cases, summary } = reported;
  if (summary) return { ...summary, faults: [...summary.faults, fault], exitCode };
  const startedAt = new Date().toISOString();
  const run = reported.run ?? { root: process.cwd(), total: 0, jobs: 1, startedAt, flags: [] };
  return {
    run,
    cases,
    counts: countVerdicts(cases),
    durationMs: Date.now() - Date.parse(run.startedAt),
    orphans: [],
    faults: [fault],
    warnings: [],
    accepted: [],
    interrupted: false,
    exitCode,
  };
}

async function replay(spec: string, summary: RunSummary, source: ProjectSource): Promise<void> {
  await checkOutputFiles(reportFilesOf([spec]), source);
  const report = await openReporters([spec], undefined, "quiet");
  await report({ type: "start", run: summary.run });
  for (const result of summary.cases) await report({ type: "caseEnd", result });
  await report({ type: "end", summary });
}
