import { resolve } from "node:path";
import { describe, expect, type TestContext, test } from "vitest";
import { describeOrphan, describeResult, indent, pruneHint } from "../../../reporters/describe.ts";
import type { Case } from "../../project/case.ts";
import { ownsName } from "../../project/case.ts";
import type { RunSummary } from "../../run/events.ts";
import { openSelection } from "../../run/select/open.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { printable } from "../../support/text.ts";
import { checkOptions, type RunOptions, runCases } from "../library/run.ts";
import { updateMode } from "./baseline-matcher.ts";

/** Cases have timeouts of their own, and the first test waits for them all. */
const NO_TIMEOUT = { timeout: 2 ** 31 - 1 };
const WHOLE_RUN = "(the run as a whole)";

/** Declares one test for each case. The first that runs starts one run of all that Vitest selected. */
export async function register(options: RunOptions): Promise<void> {
  const { config, cwd, select = {}, ...settings } = checkOptions(options);
  const selected = await openSelection(select, config, resolve(cwd ?? ""));
  let running: Promise<RunSummary> | undefined;
  const summaryFor = ({ task }: TestContext): Promise<RunSummary> => {
    const wanted = new Set(task.suite?.tasks.filter(({ mode }) => mode !== "skip").map(({ name }) => name));
    const cases = wanted.has(WHOLE_RUN) ? selected.cases : selected.cases.filter(({ id }) => wanted.has(id));
    const filtered = selected.filtered || cases.length < selected.cases.length;
    const update = updateMode(expect.getState()) === "all";
    running ??= runCases({ ...selected, cases, filtered }, { config, ...settings, update });
    return running;
  };

  describe("basecheck", () => {
    for (const testCase of selected.cases) {
      test(testCase.id, NO_TIMEOUT, async (context) =>
        judgeCase(testCase, await summaryFor(context), selected.project.root, context),
      );
    }
    test(WHOLE_RUN, NO_TIMEOUT, async (context) => judgeRun(selected.cases, await summaryFor(context)));
  });
}

const resultsOf = (testCase: Case, { cases }: RunSummary) =>
  cases.filter(({ scenario, name }) => scenario === testCase.scenario.id && ownsName(testCase, name));

function failuresIn(results: RunSummary["cases"], { accepted, run }: RunSummary) {
  const failed = results.filter(({ id, verdict }) => VERDICTS[verdict].fails && !accepted.includes(id));
  const lines = failed.flatMap((result) => [
    `${result.verdict} ${result.id}`,
    ...indent(describeResult(result, run)),
  ]);
  return { first: failed[0], lines };
}

function judgeCase(testCase: Case, summary: RunSummary, root: string, context: TestContext): void {
  const results = resultsOf(testCase, summary);
  const { first, lines } = failuresIn(results, summary);
  if (first) {
    const error = new Error(printable(lines.join("\n")));
    // So that an editor marks the scenario, and not this function.
    error.stack = `${String(error)}\n    at ${resolve(root, first.file)}:${first.line}:1`;
    throw error;
  }
  if (results.every(({ verdict }) => verdict === "skip")) context.skip(results[0]?.message);
}

/** What fails a run, and belongs to none of its cases: an unused baseline, or a teardown. */
function judgeRun(cases: Case[], summary: RunSummary): void {
  const { orphans, faults, warnings, exitCode, run } = summary;
  const claimed = new Set(cases.flatMap((testCase) => resultsOf(testCase, summary)));
  const unclaimed = summary.cases.filter((result) => !claimed.has(result));
  const lines = [...failuresIn(unclaimed, summary).lines, ...faults, ...orphans.map(describeOrphan)];
  if (orphans.length > 0) lines.push(pruneHint(run));
  if (lines.length > 0) throw new Error(printable(lines.join("\n")));
  if (exitCode !== 0 && !failuresIn(summary.cases, summary).first)
    throw new Error(printable(warnings.join("\n")));
}
