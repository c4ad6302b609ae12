import "../kinds.ts";
import { resolve } from "node:path";
import * as z from "zod";
import { openReporters, reportFilesOf } from "../../../reporters/index.ts";
import { lastRunSides } from "../../judge/sides.ts";
import { loadProject } from "../../project/config/load.ts";
import type { Reporter, RunSummary } from "../../run/events.ts";
import { runSelected } from "../../run/run.ts";
import { type Selected, withSelection } from "../../run/select/open.ts";
import { withOptionWarnings } from "../../run/warnings/check-options.ts";
import { validate } from "../../support/validate.ts";
import { contextFlags } from "../cli/selection-options.ts";
import { checkOutputFiles } from "../output-files.ts";

const strings = z.array(z.string());
const count = z.int().positive();

/** Each is the flag of the same name; docs/library.md lists them. */
const selectionSchema = z
  .strictObject({
    names: strings,
    suites: strings,
    tags: strings,
    sections: strings,
    regex: strings,
    excludeRegex: strings,
    labelRegex: strings,
    labelExclude: strings,
    rerunFailed: z.boolean(),
    causes: strings,
  })
  .partial();

const optionsSchema = z
  .strictObject({
    config: z.string(),
    cwd: z.string(),
    select: selectionSchema,
    reporters: z.array(z.union([z.string(), z.custom<Reporter>((value) => typeof value === "function")])),
    jobs: count,
    bail: count,
    retries: z.int().min(0),
    repeat: count,
    variant: z.string(),
    features: strings,
    wrapper: strings,
    verbose: z.boolean(),
    update: z.boolean(),
    force: z.boolean(),
    cache: z.boolean(),
    seed: z.int().min(0),
    order: z.union([z.literal("random"), z.templateLiteral(["random:", z.int()])]),
    isolate: z.enum(["worker", "process", "none"]),
    success: z.boolean(),
    benchmark: z.boolean(),
    signal: z.instanceof(AbortSignal),
  })
  .partial();

export type RunOptions = z.input<typeof optionsSchema>;

export function checkOptions(options: RunOptions): RunOptions {
  return validate(optionsSchema, options, () => ({ file: "the options of run()" }));
}

export async function runProject(options: RunOptions): Promise<RunSummary> {
  const { config, cwd, select = {}, ...rest } = checkOptions(options);
  const folder = resolve(cwd ?? "");
  const work = (selected: Selected) => runCases(withOptionWarnings(selected, rest), { config, ...rest });
  return withSelection(await loadProject(config, folder), select, folder, work, { signal: rest.signal });
}

export async function runCases(selected: Selected, { config, reporters = [], ...options }: RunOptions) {
  const named = reporters.filter((reporter) => typeof reporter === "string");
  const all = reporters.filter((reporter) => typeof reporter === "function");
  await checkOutputFiles(reportFilesOf(named), selected);
  if (named.length > 0)
    all.push(await openReporters(named, lastRunSides(selected, options.variant), "quiet"));
  const report: Reporter = async (event) => {
    for (const reporter of all) await reporter(event);
  };
  return runSelected(selected, options, report, contextFlags({ config, variant: options.variant }));
}
