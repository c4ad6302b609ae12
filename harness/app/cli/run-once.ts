import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { sidesReader } from "../../judge/sides.ts";
import { OtherBuild, runAgainst } from "../../run/against.ts";
import type { Reporter, RunSummary } from "../../run/events.ts";
import { runSelected } from "../../run/run.ts";
import type { Selected } from "../../run/select/open.ts";
import type { SessionOptions } from "../../run/session.ts";
import { withOptionWarnings } from "../../run/warnings/check-options.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import { ResultStore } from "../../store/results/store.ts";
import { exitCodeForCTest } from "../ctest/exit-code.ts";
import { openReports } from "./reports.ts";
import { contextFlags, type SelectionArguments, selectionOf } from "./selection-options.ts";

export interface RunArguments extends SelectionArguments, SessionOptions {
  reporter?: string[];
  feature?: string[];
  against?: string;
  engine?: string;
  shard?: string;
  timings?: string;
  executor?: string;
  coverage?: boolean;
  watch?: boolean;
}

const MANY_CASES = 5000;

/** Where memory is plentiful, V8 lets its heap grow to several times what is in use. The engines need that memory. */
function collectGarbageSooner(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString("--heap-growing-percent=30");
}

/** Runs the selected cases in the way that the command line asks for, and returns the exit code. */
export async function runOnce(selected: Selected, args: RunArguments, signal: AbortSignal): Promise<number> {
  const { against, reporter = [] } = args;
  const { project, scenarios } = selected;
  if (selected.cases.length > MANY_CASES) collectGarbageSooner();
  const baselines = against === undefined ? new Baselines(args.variant) : new OtherBuild(project);
  const report = await openReports(
    reporter,
    selected,
    sidesReader(scenarios, baselines, new ResultStore(project)),
  );
  const program = args.engine === undefined ? undefined : programNamed(args.engine);
  const options = { ...args, program, features: args.feature, othersRun: args.ctest, signal };
  // A round of --watch has only the cases that a change affects.
  const checked = args.watch ? selected : withOptionWarnings(selected, options);
  const run = () => dispatch(checked, options, report);
  if (args.ctest) return exitCodeForCTest(await run());
  if (!args.coverage) return (await run()).exitCode;

  const { withCoverage } = await import("../../run/coverage/coverage.ts");
  // The table must not spoil a report that a program reads from stdout.
  const isFree = reporter.every((spec) => spec === "console" || spec.includes("="));
  return (await withCoverage(selected, run, isFree ? process.stdout : process.stderr)).exitCode;
}

async function dispatch(selected: Selected, args: RunArguments, report: Reporter): Promise<RunSummary> {
  const { against, shard } = args;
  const flags = [...contextFlags(args), ...(against ? ["--against", against] : [])];
  if (args.executor === "slurm") {
    const origin = {
      cwd: process.cwd(),
      config: args.config,
      outputDir: args.outputDir,
      selection: selectionOf(args),
    };
    const { runOnSlurm } = await import("../../run/slurm/slurm.ts");
    return runOnSlurm(selected, { ...args, origin }, report, flags);
  }
  const runHere = (part: Selected, options: SessionOptions) => {
    if (against === undefined) return runSelected(part, options, report, flags);
    return runAgainst(part, programNamed(against), options, report, flags);
  };
  if (shard === undefined) return runHere(selected, args);
  const { runShard } = await import("../../run/shards/shard.ts");
  return runShard(selected, { ...args, shard }, runHere);
}

/** A bare name is a file here if there is one, and otherwise a program on the PATH. */
function programNamed(name: string): string {
  return existsSync(name) || /[\\/]/.test(name) ? resolve(name) : name;
}
