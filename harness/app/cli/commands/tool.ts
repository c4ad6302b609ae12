import { findsConfig, loadProject } from "../../../project/config/load.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { printableLine } from "../../../support/text.ts";
import { BUILT_IN_TOOLS } from "../../tools/built-in.ts";
import { configuredTools } from "../../tools/configured.ts";
import { defineCommand } from "../command.ts";
import { configOption } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("name", { describe: "The tool. All that follows it is the tool's own", type: "string" })
      .option("config", configOption)
      .example("$0 tool", "List the tools")
      .example("$0 tool tree study.in", "Show how the study engine reads an input"),

  async run({ name, config, _: [, ...args] }) {
    const hasConfig = config !== undefined || findsConfig(process.cwd());
    const own = hasConfig ? configuredTools(await loadProject(config)) : {};
    const tools = new Map(Object.entries({ ...BUILT_IN_TOOLS, ...own }));
    if (name === undefined) {
      const width = Math.max(...[...tools.keys()].map(({ length }) => length));
      for (const [key, { description }] of tools)
        console.log(printableLine(`${key.padEnd(width)}  ${description}`));
      return EXIT.ok;
    }
    const tool = tools.get(name);
    if (!tool) {
      const hint = didYouMean(name, tools.keys()) || `; there are ${[...tools.keys()].join(", ")}`;
      throw new InputError(`unknown tool "${name}"${hint}`);
    }
    return tool.run(args.map(String));
  },
});
