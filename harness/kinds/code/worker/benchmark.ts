import { describeTiming } from "../../../run/benchmarks/describe-timing.ts";
import type { Timing } from "../../../store/results/result.ts";
import type { Benchmark, BenchmarkOptions } from "../api/context.ts";

/** A sample much shorter than this would mostly time the clock. */
const SHORTEST_SAMPLE_MS = 0.2;

/** Results go here, so that the compiler cannot drop the work that made them. */
const sink: { value?: unknown } = {};

export async function measure(action: () => unknown, options: BenchmarkOptions): Promise<Timing> {
  const { seconds = 0.5, samples = 10 } = options;
  const { Bench } = await import("tinybench");
  const first = action();
  const isAsync = typeof Reflect.get(Object(first), "then") === "function";
  await first;
  let calls = 1;
  const batch: () => unknown = isAsync
    ? async () => {
        for (let call = 0; call < calls; call++) sink.value = await action();
      }
    : () => {
        for (let call = 0; call < calls; call++) sink.value = action();
      };

  // The batch grows as the code warms up, and is fixed before anything counts.
  const warmUntil = performance.now() + seconds * 200;
  for (let long = false; !long || performance.now() < warmUntil; ) {
    const started = performance.now();
    await batch();
    long = performance.now() - started >= SHORTEST_SAMPLE_MS;
    if (!long) calls *= 2;
  }
  const bench = new Bench({ time: seconds * 1000, iterations: samples, warmup: false, throws: true });
  const [task] = await bench.add("batch", batch, { async: isAsync }).run();
  if (task?.result.state !== "completed") throw new Error("the benchmark was not measured");
  const { p50, mad, samplesCount } = task.result.latency;
  return { medianMs: p50 / calls, spreadMs: mad / calls, samples: samplesCount };
}

export function toBeFasterThan(this: { isNot: boolean }, actual: Benchmark, rival: Benchmark, ratio = 1) {
  if (
    ![actual, rival].every((benchmark) => typeof benchmark?.name === "string" && "timing" in benchmark) ||
    !(ratio > 0)
  ) {
    throw new TypeError("toBeFasterThan takes two awaited results of t.benchmark, and a positive ratio");
  }
  const own = actual.timing;
  const theirs = rival.timing;
  if (!own || !theirs) return { pass: !this.isNot, message: () => "nothing was measured" };
  const found = theirs.medianMs / own.medianMs;
  const message = () =>
    `expected "${actual.name}" ${this.isNot ? "not " : ""}to be ${ratio} times as fast as "${rival.name}", ` +
    `and it is ${found} times: ${describeTiming(own)} against ${describeTiming(theirs)}`;
  return { pass: found >= ratio, message };
}
