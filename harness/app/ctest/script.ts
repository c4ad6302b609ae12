// The script by which CTest runs our cases.
import type { Case } from "../../project/case.ts";
import type { Task } from "../../run/plan.ts";
import { bundlesOf } from "../../run/shards/split.ts";
import { listForCMake, quoteForCMake } from "./cmake-text.ts";
import { SKIPPED } from "./exit-code.ts";

/** Our own limits come first, since they end in a report. */
const SPARE_SECONDS = 60;

/** One test for each case, or for each set of cases that must run together. `start` is `basecheck run` with its flags. */
export function ctestScript(tasks: Task[], start: string[], workdir: string): string {
  return bundlesOf(tasks)
    .map((bundle) => testOf(bundle, start, workdir))
    .join("");
}

/** A script that fails the whole of CTest's run. A failing test would not do, as `-R` or `-L` could leave it out. */
export function brokenScript(fault: string): string {
  return `message(FATAL_ERROR ${quoteForCMake(`basecheck cannot list its tests: ${fault}`)})\n`;
}

function testOf(tasks: Task[], start: string[], workdir: string): string {
  const cases = tasks.flatMap((task) => task.cases);
  const suites = [...new Set(cases.map(({ scenario }) => scenario.suite))];
  const slots = Math.max(...tasks.map((task) => task.slots));
  // Each test runs its suite's set-up and tear-down, which must not meet those of another.
  const stepped = suites.filter(({ setup, teardown }) => setup.length + teardown.length > 0);
  const locks = [
    ...tasks.flatMap((task) => task.locks),
    ...stepped.map(({ name }) => `basecheck suite ${name}`),
  ];
  const labels = cases.flatMap(({ scenario, settings }) => [scenario.suite.name, ...settings.tags]);
  const seconds = cases.reduce((sum, testCase) => sum + longestRunOf(testCase), SPARE_SECONDS);
  const properties = Object.entries({
    WORKING_DIRECTORY: quoteForCMake(workdir),
    LABELS: listForCMake([...new Set(labels)]),
    PROCESSORS: slots,
    TIMEOUT: Math.ceil(seconds),
    SKIP_RETURN_CODE: SKIPPED,
    ...(locks.length > 0 && { RESOURCE_LOCK: listForCMake([...new Set(locks)]) }),
  });
  const name = quoteForCMake(`${cases[0]?.id}${cases.length > 1 ? ` and ${cases.length - 1} more` : ""}`);
  // The first case of a group brings the others.
  const ids = tasks.flatMap((task) => task.cases[0]?.id ?? []);
  const command = [
    ...start,
    ...suites.map(({ name }) => `--suite=${name}`),
    `--jobs=${slots}`,
    "--",
    ...ids,
  ].map(quoteForCMake);
  return `add_test(${name} ${command.join(" ")})
set_tests_properties(${name} PROPERTIES ${properties.flat().join(" ")})
`;
}

/** The engine, the judging and each step have the whole timeout to themselves. */
function longestRunOf({ settings: { timeout, before = [], after = [] }, scenario: { suite } }: Case): number {
  return timeout * (2 + before.length + after.length + suite.setup.length + suite.teardown.length);
}
