import type { Settings } from "../project/config/settings.ts";
import { CaseError } from "../support/errors.ts";
import { fill, fillEach } from "../support/placeholders.ts";
import { runCommand } from "./adapters/command.ts";
import { type Crash, crashBehind } from "./fatal-code.ts";
import type { Supervised, Supervision } from "./supervise.ts";
import { supervise } from "./supervise.ts";
import { quoted, tailOf } from "./tail.ts";

/** A command other than the engine's: a step, a converter, a comparer. No shell reads it. */
export interface SideCommand extends Pick<Supervision, "tempPath" | "interrupt"> {
  command: string[];
  /** The values of its placeholders. */
  params: Record<string, string>;
  workdir: string;
  settings: Pick<Settings, "env" | "timeout" | "maxOutput">;
}

export interface SideCommandRun extends Supervised {
  /** With its placeholders filled. */
  command: string[];
}

export async function runSideCommand(sideCommand: SideCommand): Promise<SideCommandRun> {
  const { params, workdir, settings, tempPath, interrupt } = sideCommand;
  const command = sideCommand.command.map((word) => fill(word, params));
  const env = fillEach(settings.env, params);
  const limits = { timeout: settings.timeout, maxOutput: settings.maxOutput };
  const supervised = await supervise({ limits, tempPath, interrupt }, (sinks, signal) =>
    runCommand(command, { workdir, params, env, ...sinks }, signal),
  );
  return { ...supervised, command };
}

/** What went wrong, unless it exited with 0. */
export function faultOfRun({ ending }: SideCommandRun): string | undefined {
  if ("verdict" in ending) return ending.message;
  return ending.code === 0 ? undefined : (crashBehind(ending.code)?.message ?? `exit code ${ending.code}`);
}

/** The signal or exception that ended it, itself or behind a shell. */
export function crashOfRun({ ending }: SideCommandRun): Crash | undefined {
  if ("code" in ending) return crashBehind(ending.code);
  return ending.signal === undefined ? undefined : ending;
}

/** The last lines that it printed on each stream, ready to quote. */
export function logOf({ streams }: SideCommandRun): string[] {
  const tails = [tailOf(streams.stdout), tailOf(streams.stderr)].filter(Boolean);
  return quoted(tails.flatMap((tail) => tail.split("\n")));
}

/** The error for a command that failed. `what` says what the command was for. */
export function failureOf(what: string, run: SideCommandRun, fault: string): CaseError {
  const log = logOf(run);
  const title = `${what} (${run.command.join(" ")}) failed: ${fault}`;
  return new CaseError([title, ...log].join("\n"), { hasLog: log.length > 0 });
}
