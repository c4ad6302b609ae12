import { StringDecoder } from "node:string_decoder";
import type { Stream, Supervision } from "../exec/supervise.ts";
import type { Case } from "../project/case.ts";
import { fill } from "../support/placeholders.ts";
import type { Session } from "./session.ts";

/** The limits of a case. Under `--verbose`, its output also goes to the reporters. */
export function supervisionOf({ id, settings }: Case, session: Session): Supervision {
  const supervision = {
    limits: settings,
    tempPath: () => session.workspace.tempPath(),
    interrupt: session.interrupt,
  };
  if (!session.options.verbose) return supervision;
  const decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  const onOutput = (stream: Stream, chunk: Uint8Array) =>
    session.emit({ type: "output", id, stream, text: decoders[stream].write(chunk) });
  return { ...supervision, onOutput };
}

/** The words that go before a case's program. `--wrapper` takes the place of its own setting. */
export function wrapperOf(
  { settings }: Case,
  { options }: Pick<Session, "options">,
  params: Record<string, string>,
): string[] {
  return (options.wrapper ?? settings.wrapper ?? []).map((word) => fill(word, params));
}
