import type { Case } from "./case.ts";

/** Fixed, so that a run with no `--seed` can be held against baselines. */
export const DEFAULT_SEED = 1;

/** A command gets the seed only through `{seed}`. Code and modules may read it unseen. */
export function mayUseSeed({ scenario, settings }: Case, wrapper?: string[]): boolean {
  const { engine } = scenario.suite;
  if (scenario.hasSections || (engine !== "study" && "module" in engine)) return true;
  return JSON.stringify([engine, settings, wrapper]).includes("{seed}");
}
