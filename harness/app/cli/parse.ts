import yargs, { type Argv } from "yargs";
import manifest from "../../../package.json" with { type: "json" };
import { InputError } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { COMMANDS } from "./command-list.ts";

function forYargs(args: string[]): string[] {
  // CTest's two-letter flag would read as -L -E.
  if (args[0] !== "tool") return args.map((argument) => argument.replace(/^-LE(?==|$)/, "--label-exclude"));
  // All that follows a tool's name is the tool's, flags too.
  const name = args.findIndex(
    (argument, at) => at > 0 && !argument.startsWith("-") && args[at - 1] !== "--config",
  );
  return name < 0 || args[name + 1] === "--" ? args : args.toSpliced(name + 1, 0, "--");
}

/** `onCommand` hears the name of the command before its options are checked. It need not be the first word. */
export async function parseAndRun(args: string[], onCommand: (name: string) => void): Promise<number> {
  let exitCode: number = EXIT.ok;
  const parser = yargs(forYargs(args))
    .scriptName("basecheck")
    .usage("$0 <command>\n\nDid my change alter the results, where, and by how much?")
    .example("$0 init", "Write a config, a scenario and its baseline")
    .example("$0 run", "Run every case; exit 1 if one fails")
    .example("$0 accept heat", "Approve the new output of one case")
    .example("$0 run --help", "The options of a command")
    .locale("en")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false })
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .demandCommand(1, "Name a command")
    .recommendCommands()
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== "YError") throw error;
      throw new InputError(`${message ?? error?.message}\nSee "basecheck --help".`);
    });

  for (const [usage, summary, load] of COMMANDS) {
    parser.command(
      usage,
      summary,
      async (builder) => {
        onCommand(usage.replace(/ .*/, ""));
        return (await load()).default.options(builder);
      },
      async (options) => {
        exitCode = await (await load()).default.run(options);
      },
    );
  }
  skipHelpForLater(parser);
  await parser.parseAsync();
  return exitCode;
}

/** yargs lays out a command's whole help each time it runs one, in case that asks for it later. None of ours does. */
function skipHelpForLater(parser: Argv): void {
  const inside = parser as { getInternalMethods?(): { getUsageInstance(): { cacheHelpMessage(): void } } };
  const usage = inside.getInternalMethods?.().getUsageInstance();
  if (usage) usage.cacheHelpMessage = () => {};
}
