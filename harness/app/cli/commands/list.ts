import type { Case } from "../../../project/case.ts";
import { type Plan, plan } from "../../../run/plan.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { groupBy } from "../../../support/group-by.ts";
import { printableLine } from "../../../support/text.ts";
import { defineCommand, listOption, textOption } from "../command.ts";
import { checkModes, SHARD_OPTIONS } from "../mode-options.ts";
import { printWarnings } from "../print-warnings.ts";
import { type SelectionArguments, selectFromArguments, selectionOptions } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .option("tags", { describe: "List the tags, with their counts", type: "boolean" })
      .option("json", { describe: "Print JSON", type: "boolean" })
      .option("ctest", { describe: "Print a CTest script with a test for each case", type: "boolean" })
      .option("engine", textOption("With --ctest: the build of the engine that the tests run"))
      .option("variant", textOption("With --ctest: the variant whose baselines the tests prefer"))
      .option("feature", listOption("With --ctest: a feature that the tests declare"))
      .options(SHARD_OPTIONS)
      .check(checkModes)
      .example("$0 list '[fast]~[mpi]'", "What this selection would run")
      .example("$0 list --tags", "The tags in use"),

  async run(options) {
    if (options.ctest) {
      const { printCTestScript } = await import("../../ctest/print.ts");
      return printCTestScript(options, () => planOf(options));
    }
    const idle = (["engine", "variant", "feature"] as const).find((name) => options[name] !== undefined);
    if (idle) throw new InputError(`--${idle} is for the tests of --ctest, and does not change the list`);
    const { selected, ...work } = await planOf(options);
    const { data, lines } = options.tags ? listTags(work.cases) : listCases(work);
    const text = options.json ? [JSON.stringify({ version: 1, ...data }, null, 2)] : lines.map(printableLine);
    process.stdout.write(text.map((line) => `${line}\n`).join(""));
    printWarnings(selected.warnings ?? []);
    return EXIT.ok;
  },
});

async function planOf(options: SelectionArguments & { shard?: string; timings?: string }) {
  const selected = await selectFromArguments(options);
  const { shard, timings } = options;
  let chosen = selected.cases;
  if (shard !== undefined) {
    const { shardOf } = await import("../../../run/shards/shard.ts");
    chosen = shardOf(selected, shard, timings).own;
  }
  return { selected, ...plan(chosen, selected.scenarios) };
}

function listCases({ cases: all, needs }: Plan) {
  const entryOf = (testCase: Case, { id, scenario, file, line, settings } = testCase) => ({
    id,
    suite: scenario.suite.name,
    file: file ?? scenario.file,
    line,
    tags: settings.tags,
    slots: settings.slots,
    locks: settings.locks ?? [],
    timeout: settings.timeout,
    group: settings.group || undefined,
    dependsOn: needs.get(testCase)?.map(({ id }) => id) ?? [],
  });
  const cases = all.map((testCase) => entryOf(testCase));
  return { data: { cases }, lines: cases.map(({ id }) => id) };
}

function listTags(cases: Case[]) {
  const all = cases.flatMap(({ settings }) => settings.tags).sort();
  const tags = [...groupBy(all, (tag) => tag)].map(([tag, { length }]) => ({ tag, count: length }));
  const width = Math.max(...tags.map(({ tag }) => tag.length));
  return { data: { tags }, lines: tags.map(({ tag, count }) => `${tag.padEnd(width)}  ${count}`) };
}
