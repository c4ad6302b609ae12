import type { Case } from "../../../project/case.ts";
import { plan } from "../../../run/plan.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { groupBy } from "../../../support/group-by.ts";
import { printableLine } from "../../../support/text.ts";
import { defineCommand } from "../command.ts";
import { checkModes, SHARD_OPTIONS } from "../mode-options.ts";
import { printWarnings } from "../print-warnings.ts";
import { selectFromArguments, selectionOptions } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .option("tags", { describe: "List the tags, with their counts", type: "boolean" })
      .option("json", { describe: "Print JSON", type: "boolean" })
      .options(SHARD_OPTIONS)
      .check(checkModes)
      .example("$0 list '[fast]~[mpi]'", "What this selection would run")
      .example("$0 list --tags", "The tags in use"),

  async run(options) {
    const selected = await selectFromArguments(options);
    const { shard, timings } = options;
    let chosen = selected.cases;
    if (shard !== undefined) {
      const { shardOf } = await import("../../../run/shards/shard.ts");
      chosen = shardOf(selected, shard, timings).own;
    }
    const { cases } = plan(chosen, selected.scenarios);
    const { data, lines } = options.tags ? listTags(cases) : listCases(cases);
    const text = options.json ? [JSON.stringify({ version: 1, ...data }, null, 2)] : lines.map(printableLine);
    process.stdout.write(text.map((line) => `${line}\n`).join(""));
    printWarnings(selected.warnings ?? []);
    return EXIT.ok;
  },
});

function listCases(all: Case[]) {
  const cases = all.map(({ id, scenario, line, settings }) => ({
    id,
    suite: scenario.suite.name,
    file: scenario.file,
    line,
    tags: settings.tags,
  }));
  return { data: { cases }, lines: cases.map(({ id }) => id) };
}

function listTags(cases: Case[]) {
  const all = cases.flatMap(({ settings }) => settings.tags).sort();
  const tags = [...groupBy(all, (tag) => tag)].map(([tag, { length }]) => ({ tag, count: length }));
  const width = Math.max(...tags.map(({ tag }) => tag.length));
  return { data: { tags }, lines: tags.map(({ tag, count }) => `${tag.padEnd(width)}  ${count}`) };
}
