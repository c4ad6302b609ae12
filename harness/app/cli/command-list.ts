import type { Command } from "./command.ts";

type CommandListing = [usage: string, summary: string, load: () => Promise<{ default: Command }>];

export const COMMANDS: CommandListing[] = [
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
