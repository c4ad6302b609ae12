// The one door through which the harness uses the engine. Users get only engine.entry.ts.
export * from "./engine.entry.ts";
export { dumpTokens, dumpTree } from "./input/dump.ts";
export { isSelfContained } from "./input/self-contained.ts";
export { DEFAULT_RESTART_FILE } from "./interfaces/history/restart-options.ts";
export { retryFailed } from "./interfaces/lazy/retry.ts";
export { JOB_FILES, type Job as LazyJob, listJobs, openLazyDriver } from "./interfaces/lazy/store.ts";
export { wrap } from "./interfaces/lazy/wrap.ts";
export { Random } from "./numerics/random.ts";
export { writeJson } from "./output/json.ts";
export { progressLine } from "./output/progress.ts";
