// The one place that decides whether an output agrees with its baseline.

import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { CompareOptions, Comparison, SeriesVisitor, Source } from "../compare/index.ts";
import { compareSeries } from "../compare/index.ts";
import { crashOfRun, failureOf, logOf, runSideCommand } from "../exec/side-command.ts";
import type { OutputCommand, OutputSpec } from "../project/outputs.ts";
import type { Content } from "../support/content.ts";
import { chunksOf } from "../support/content.ts";
import { folderAt, withTempFolder } from "../support/temp-folder.ts";
import type { RunStep, Step } from "./workers/step.ts";

export interface Agreement {
  same: boolean;
  /** What our comparator found. An output with a `compareWith` command has none, unless a visitor asked for it. */
  comparison?: Comparison;
  /** What that command said of a difference. */
  report?: string[];
}

type CompareSpec = Pick<OutputSpec, "name" | "options" | "compareWith" | "diffExitCodes">;

/** A visitor sees the values as our comparator reads them, also where the output's own command decides. */
export function compareOutput(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  visiting: Visiting,
): Promise<Agreement & { comparison: Comparison }>;
export function compareOutput(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  visiting?: Visiting,
): Promise<Agreement>;
export async function compareOutput(
  { name, options, compareWith, diffExitCodes }: CompareSpec,
  base: Source,
  tst: Source,
  visiting?: Visiting,
): Promise<Agreement> {
  if (compareWith && !visiting) return compareByCommand(name, compareWith, base, tst, diffExitCodes);
  const { visit, ...limits } = visiting ?? {};
  const comparison = await compareSeries(base, tst, { ...options, ...limits }, visit);
  if (!compareWith) return { same: comparison.same, comparison };
  return { ...(await compareByCommand(name, compareWith, base, tst, diffExitCodes)), comparison };
}

export const compareStep: Step<{ base: Source; tst: Source; options: CompareOptions }, Comparison> = {
  name: "compare",
  run: ({ base, tst, options }) => compareSeries(base, tst, options),
  describe: ({ options }) => `comparing ${options.outputName}`,
  reads: ({ base, tst }) => [contentOf(base), contentOf(tst)],
  hasRegex: ({ options: { rules = [] } }) => rules.some(({ lines, from }) => (lines ?? from) !== undefined),
};

/** `compareOutput`, with our comparator's work as a step. */
export async function compareInSteps(
  spec: CompareSpec,
  base: Source,
  tst: Source,
  runStep: RunStep,
): Promise<Agreement> {
  if (spec.compareWith) return compareOutput(spec, base, tst);
  const comparison = await runStep(compareStep, { base, tst, options: spec.options });
  return { same: comparison.same, comparison };
}

export interface Visiting extends Pick<CompareOptions, "maySkip" | "maxDifferences"> {
  visit: SeriesVisitor;
}

/** The command's exit code decides. It works on copies, so it cannot change the baseline or the result. */
function compareByCommand(
  name: string,
  command: OutputCommand,
  base: Source,
  tst: Source,
  diffExitCodes?: number[],
): Promise<Agreement> {
  return withTempFolder(async (tempPath) => {
    const workdir = folderAt(tempPath());
    const files = { base: `base-${basename(name)}`, tst: `tst-${basename(name)}` };
    await writeFile(join(workdir, files.base), chunksOf(contentOf(base)));
    await writeFile(join(workdir, files.tst), chunksOf(contentOf(tst)));
    const run = await runSideCommand({
      ...command,
      params: { ...command.params, ...files },
      workdir,
      tempPath,
    });
    const { ending } = run;
    const crash = crashOfRun(run);
    if (crash) throw failureOf(`comparing ${name}`, run, crash.message);
    if ("verdict" in ending) throw failureOf(`comparing ${name}`, run, ending.message);
    if (ending.code === 0) return { same: true };
    if (diffExitCodes && !diffExitCodes.includes(ending.code))
      throw failureOf(`comparing ${name}`, run, `exit code ${ending.code} is not among its diffExitCodes`);
    const title = `${basename(command.command[0] ?? "")} finds a difference (exit code ${ending.code})`;
    return { same: false, report: [title, ...logOf(run)] };
  });
}

export function contentOf(source: Source): Content {
  if ("path" in source) return { path: source.path, gzip: source.path.endsWith(".gz") };
  if ("text" in source) return { bytes: Buffer.from(source.text) };
  const { buffer, byteOffset, length } = source.bytes;
  return { bytes: Buffer.from(buffer, byteOffset, length) };
}
