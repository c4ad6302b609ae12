import type { Entry } from "./input/entry.ts";
import type { DirectFunction } from "./interfaces/direct/types.ts";
import type { RestartOptions } from "./interfaces/history/restart-options.ts";
import type { Format } from "./output/format.ts";

/** What all parts of one study share. */
export interface StudyContext {
  /** The environment block, which is empty if the input has none. */
  readonly environment: Entry;
  /** The absolute folder in which relative files are read and written. */
  readonly cwd: string;
  readonly format: Format;
  /** The caller's own direct functions. */
  readonly functions: Readonly<Record<string, DirectFunction>>;
  readonly restart: RestartOptions;
  /** Fires when the caller stops the study, and when the study ends for any reason. */
  readonly signal: AbortSignal;
  /** Tells the user, once, of something that is not done as the input says. A running study prints it at once. */
  notice(entry: Entry, text: string): void;
  /** Runs when the study ends, even after a failure. The last one added runs first. */
  onClose(cleanUp: () => void | Promise<void>): void;
}
