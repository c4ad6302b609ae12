import "../kinds.ts";
import yargs from "yargs";
import manifest from "../../../package.json" with { type: "json" };
import { codeOf, InputError, messageOf } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { printable } from "../../support/text.ts";
import type { Command } from "./command.ts";

type CommandListing = [usage: string, summary: string, load: () => Promise<{ default: Command }>];

const COMMANDS: CommandListing[] = [
  ["init", "Start a suite in this folder", () => import("./commands/init.ts")],
  ["run [selection..]", "Run the cases, and judge them", () => import("./commands/run.ts")],
  [
    "recheck [selection..]",
    "Judge the last outputs again, without running",
    () => import("./commands/recheck.ts"),
  ],
  ["list [selection..]", "List the cases", () => import("./commands/list.ts")],
  [
    "review [selection..]",
    "Step through the failures, and accept or reject each",
    () => import("./commands/review.ts"),
  ],
  ["accept [selection..]", "Make the last results the baselines", () => import("./commands/accept.ts")],
  ["merge <folders..>", "Join the results of shards into one run", () => import("./commands/merge.ts")],
  ["prune", "Find the baselines whose scenario is gone", () => import("./commands/prune.ts")],
  [
    "calibrate [selection..]",
    "Propose tolerances from the noise seen",
    () => import("./commands/calibrate.ts"),
  ],
  ["audit [selection..]", "Find the changes that would go unnoticed", () => import("./commands/audit.ts")],
  ["drift [rev] [selection..]", "Show how far baselines moved in git", () => import("./commands/drift.ts")],
  ["diff <base> <tst>", "Compare two files or folders", () => import("./commands/diff.ts")],
  ["dakota [selection..]", "Stand in for Dakota's dakota_test.perl", () => import("./commands/dakota.ts")],
  [
    "tool [name]",
    "Run a helper command of the project's, or one of ours",
    () => import("./commands/tool.ts"),
  ],
  ["study <file>", "Run the built-in study engine", () => import("./commands/study.ts")],
  [
    "lazy <action> [driver]",
    "Let a study start long evaluations, and collect them later",
    () => import("./commands/lazy.ts"),
  ],
];

/** These take `--reporter`. */
const REPORTING_COMMANDS = ["run", "recheck", "merge", "dakota"];

/** Runs one command line, and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  // `basecheck list | head` closes the pipe early, which is no fault and must not change the verdict.
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
  });
  let command = "";
  try {
    return await dispatch(args, (name) => {
      command = name;
    });
  } catch (error) {
    // Anything but an InputError is our own bug, and its stack belongs in the bug report.
    // yargs wraps what an option's `coerce` throws in an error of its own.
    const expected = error instanceof InputError || (error instanceof Error && error.name === "YError");
    console.error(expected ? printable(error.message) : error);
    const exitCode = (error instanceof InputError && error.exitCode) || EXIT.unusable;
    if (REPORTING_COMMANDS.includes(command)) {
      const { reportFailure } = await import("./reports.ts");
      await reportFailure(args, messageOf(error), exitCode);
    }
    return exitCode;
  }
}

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
async function dispatch(args: string[], onCommand: (name: string) => void): Promise<number> {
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
  await parser.parseAsync();
  return exitCode;
}
