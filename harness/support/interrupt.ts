import { InputError } from "./errors.ts";
import { EXIT } from "./exit-codes.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
// npm and the terminal may each deliver the same Ctrl-C.
const ECHO_MS = 1500;

/** Ends a command that was interrupted before it had cases to report. */
export class InterruptedError extends InputError {
  override exitCode = EXIT.interrupted;

  constructor() {
    super("the command was interrupted");
  }
}

let current = new AbortController().signal;

/** The signal of the `interruptible` work under way, for code too deep to be handed it. Outside any, it never aborts. */
export const currentInterrupt = (): AbortSignal => current;

/** Gives `work` a signal that aborts on Ctrl-C, so that it can tidy up. A second Ctrl-C ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const onSignal = () => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  const outer = current;
  current = controller.signal;
  try {
    return await work(controller.signal);
  } finally {
    current = outer;
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
