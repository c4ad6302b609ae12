/** Fixed, so that a run with no `--seed` can be held against baselines. */
export const DEFAULT_SEED = 1;
