import type { Settings } from "../project/config/settings.ts";
import type { Content } from "../support/content.ts";
import { causeOf } from "../support/errors.ts";
import { Spool } from "../support/spool.ts";
import type { Exit, Sink } from "./adapters/engine.ts";
import type { Usage } from "./usage/usage.ts";

export type Stream = "stdout" | "stderr";

/** The limit that a program ran into, or the user's interrupt. */
export type StopReason = "timeout" | "idleTimeout" | "maxOutput" | "interrupt";

/** How a program's run ended: with an exit code, or with a verdict that needs no judging. */
export type Ending = { code: number; note?: string } | Abort;

export interface Abort {
  verdict: "crash" | "timeout" | "error" | "notrun";
  message: string;
  stoppedBy?: StopReason;
  /** The signal that crashed it, such as SIGSEGV. */
  signal?: string;
  /** The message quotes the end of a log. */
  hasLog?: boolean;
}

export const INTERRUPTED = {
  verdict: "notrun",
  message: "the run was interrupted",
  stoppedBy: "interrupt",
} as const satisfies Abort;

export function timedOut(seconds: number): Abort {
  return { verdict: "timeout", message: `still running after ${seconds} s`, stoppedBy: "timeout" };
}

export interface Supervision {
  limits: Pick<Settings, "timeout" | "idleTimeout" | "maxOutput">;
  /** Gives a free path, for output that grows large. */
  tempPath: () => string;
  /** Aborts when the user interrupts the run. */
  interrupt?: AbortSignal;
  onOutput?: (stream: Stream, chunk: Uint8Array) => void;
}

export interface Supervised {
  ending: Ending;
  streams: Record<Stream, Content>;
  usage?: Usage;
}

type Start = (sinks: Record<Stream, Sink>, signal: AbortSignal) => Promise<Exit>;

/** Holds a program to its limits of time and output, and keeps what it prints. */
export async function supervise(supervision: Supervision, start: Start): Promise<Supervised> {
  const { tempPath, interrupt } = supervision;
  const spools = { stdout: new Spool(tempPath()), stderr: new Spool(tempPath()) };
  const closeSpools = () => ({ stdout: spools.stdout.close(), stderr: spools.stderr.close() });
  const outcome = interrupt?.aborted
    ? { ending: INTERRUPTED }
    : await runWithin(supervision, spools, start).finally(closeSpools);
  return { ...outcome, streams: closeSpools() };
}

async function runWithin(
  { limits, interrupt, onOutput }: Supervision,
  spools: Record<Stream, Spool>,
  start: Start,
): Promise<Omit<Supervised, "streams">> {
  const { timeout, idleTimeout, maxOutput } = limits;
  const controller = new AbortController();
  let stopped: Abort | undefined;
  const stop = (abort: Abort) => {
    stopped ??= abort;
    controller.abort();
  };
  const deadline = setTimeout(() => stop(timedOut(timeout)), timeout * 1000);
  const onSilence = () =>
    stop({ verdict: "timeout", message: `printed nothing for ${idleTimeout} s`, stoppedBy: "idleTimeout" });
  const silence = idleTimeout ? setTimeout(onSilence, idleTimeout * 1000) : undefined;

  let room = maxOutput * 2 ** 20;
  const sink = (stream: Stream) => (chunk: string | Uint8Array) => {
    if (room < 0) return;
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    silence?.refresh();
    try {
      spools[stream].write(bytes.length > room ? bytes.subarray(0, room) : bytes);
    } catch (error) {
      stop({ verdict: "error", message: `cannot store the output: ${causeOf(error)}` });
    }
    room -= bytes.length;
    if (room < 0) {
      const message = `printed more than the ${maxOutput} MB that maxOutput allows`;
      stop({ verdict: "error", message, stoppedBy: "maxOutput" });
    }
    onOutput?.(stream, bytes);
  };

  const onInterrupt = () => stop(INTERRUPTED);
  interrupt?.addEventListener("abort", onInterrupt);
  try {
    const { usage, ...exit } = await start(
      { stdout: sink("stdout"), stderr: sink("stderr") },
      controller.signal,
    );
    return { ending: endingOf(exit, stopped), usage };
  } finally {
    interrupt?.removeEventListener("abort", onInterrupt);
    clearTimeout(deadline);
    clearTimeout(silence);
  }
}

function endingOf(exit: Exit, stopped: Abort | undefined): Ending {
  if (stopped) return "note" in exit ? { ...stopped, message: `${stopped.message}: ${exit.note}` } : stopped;
  return "crash" in exit ? { verdict: "crash", message: exit.crash, signal: exit.signal } : exit;
}
