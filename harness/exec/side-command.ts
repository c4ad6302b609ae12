import type { Settings } from "../project/config/settings.ts";
import { fill, fillEach } from "../support/placeholders.ts";
import { runCommand } from "./adapters/command.ts";
import { type Ending, type Stream, supervise } from "./supervise.ts";
import { tailOf } from "./tail.ts";

/** A command other than the engine's: a step, a converter, a comparer. */
export interface SideCommand {
  command: string[];
  params: Record<string, string>;
  workdir: string;
  settings: Pick<Settings, "env" | "timeout" | "maxOutput">;
  /** Where its output goes. */
  paths: Record<Stream, string>;
  interrupt?: AbortSignal;
}

/** Runs a tool within the case's limits. No shell reads the command. */
export function runSideCommand({
  command,
  params,
  workdir,
  settings,
  paths,
  interrupt,
}: SideCommand): Promise<Ending> {
  const { timeout, maxOutput } = settings;
  const env = fillEach(settings.env, params);
  const filled = command.map((word) => fill(word, params));
  const supervision = {
    limits: { timeout, maxOutput },
    paths,
    interrupt: interrupt ?? new AbortController().signal,
  };
  return supervise(supervision, (sinks, signal) =>
    runCommand(filled, { workdir, params, env, ...sinks }, signal),
  );
}

/** What went wrong, if anything did. */
export function faultOfEnding(ending: Ending): string | undefined {
  if ("verdict" in ending) return ending.message;
  return ending.code === 0 ? undefined : `exit code ${ending.code}`;
}

/** The last lines that a tool printed on each stream. */
export function lastLinesOf(paths: Record<Stream, string>): string[] {
  const streams = ["stdout", "stderr"] as const;
  return streams.flatMap(
    (stream) => tailOf([{ stream, path: paths[stream], file: "" }])?.text.split("\n") ?? [],
  );
}

/** A message for a tool that failed, with the end of its log. */
export function describeFailure(
  what: string,
  { command, params, paths }: SideCommand,
  fault: string,
): string {
  const title = `${what} (${command.map((word) => fill(word, params)).join(" ")}) failed: ${fault}`;
  return [title, ...lastLinesOf(paths).map((line) => `  | ${line}`)].join("\n");
}
