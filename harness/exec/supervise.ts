import type { Settings } from "../project/config/settings.ts";
import { causeOf } from "../support/errors.ts";
import { Spool } from "../support/held.ts";
import type { Exit, Sink } from "./adapters/engine.ts";

export type Stream = "stdout" | "stderr";

/** How a case's run ended: with an exit code, or with a verdict that needs no judging. */
export type Ending =
  { code: number; note?: string } | { verdict: "crash" | "timeout" | "error" | "notrun"; message: string };

export interface Supervision {
  limits: Pick<Settings, "timeout" | "idleTimeout" | "maxOutput">;
  /** Where the output goes: to the file at a path, or into a spool. */
  paths: Record<Stream, string | Spool>;
  /** Aborts when the user interrupts the run. */
  interrupt: AbortSignal;
  onOutput?: (stream: Stream, chunk: Uint8Array) => void;
}

/** Holds a program to its limits of time and output, and puts what it prints on disk. */
export async function supervise(
  { limits, paths, interrupt, onOutput }: Supervision,
  start: (sinks: Record<Stream, Sink>, signal: AbortSignal) => Promise<Exit>,
): Promise<Ending> {
  const controller = new AbortController();
  let stopped: Extract<Ending, { verdict: string }> | undefined;
  const stop = (verdict: "timeout" | "error" | "notrun", message: string) => {
    stopped ??= { verdict, message };
    controller.abort();
  };
  const after = (seconds: number, message: string) =>
    setTimeout(() => stop("timeout", message), seconds * 1000);
  const onInterrupt = () => stop("notrun", "the run was interrupted");
  if (interrupt.aborted) return { verdict: "notrun", message: "the run was interrupted" };

  const open = (target: string | Spool) => (typeof target === "string" ? new Spool(target) : target);
  const spools = { stdout: open(paths.stdout), stderr: open(paths.stderr) };
  const { timeout, idleTimeout, maxOutput } = limits;
  const deadline = after(timeout, `still running after ${timeout} s`);
  const silence = idleTimeout ? after(idleTimeout, `printed nothing for ${idleTimeout} s`) : undefined;
  let room = maxOutput * 2 ** 20;
  const sink = (stream: Stream) => (chunk: string | Uint8Array) => {
    if (room < 0) return;
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    silence?.refresh();
    try {
      spools[stream].write(bytes.length > room ? bytes.subarray(0, room) : bytes);
    } catch (error) {
      stop("error", `cannot store the output: ${causeOf(error)}`);
    }
    room -= bytes.length;
    if (room < 0) stop("error", `printed more than the ${maxOutput} MB that maxOutput allows`);
    onOutput?.(stream, bytes);
  };

  interrupt.addEventListener("abort", onInterrupt);
  try {
    const exit = await start({ stdout: sink("stdout"), stderr: sink("stderr") }, controller.signal);
    if (stopped)
      return "note" in exit ? { ...stopped, message: `${stopped.message}: ${exit.note}` } : stopped;
    return "crash" in exit ? { verdict: "crash", message: exit.crash } : exit;
  } finally {
    interrupt.removeEventListener("abort", onInterrupt);
    clearTimeout(deadline);
    clearTimeout(silence);
    spools.stdout.close();
    spools.stderr.close();
  }
}
