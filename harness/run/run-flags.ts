import { joinCommand } from "../support/shell-words.ts";
import type { SessionOptions } from "./session.ts";

/**
 * The flags that can change a verdict. Without them, the command that reproduces a failure might pass. The seed is
 * each result's own, and `--retries` and `--cache` can only hide a failure.
 */
export function runFlagsOf(options: SessionOptions & { executor?: string; coverage?: boolean }): string[] {
  const { wrapper, features = [], executor, benchmark, benchmarkSave, benchmarkAgainst } = options;
  const values = {
    engine: options.program,
    wrapper: wrapper && joinCommand(wrapper),
    feature: features,
    repeat: options.repeat,
    isolate: options.isolate,
    executor: executor === "local" ? undefined : executor,
    coverage: options.coverage,
    benchmark: benchmarkAgainst === undefined && (benchmark || benchmarkSave !== undefined),
    "benchmark-against": benchmarkAgainst,
    "benchmark-threshold": options.benchmarkThreshold,
  };
  return Object.entries(values).flatMap(([name, given]) =>
    [given].flat().flatMap((value) => {
      if (value === undefined || value === false) return [];
      return value === true ? [`--${name}`] : [`--${name}`, String(value)];
    }),
  );
}
