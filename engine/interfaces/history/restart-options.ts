export const DEFAULT_RESTART_FILE = "basecheck.rst";

/** These override the keywords of the same names in the environment block. */
export interface RestartOptions {
  /** Take finished evaluations from this restart file. */
  readRestart?: string;
  /** Take only the first so many. Unset, or 0: all. */
  stopRestart?: number;
  /** Record evaluations in this file. Unset: `basecheck.rst`, and only those of `fork` and `system`. */
  writeRestart?: string;
}
