import type { Timing } from "../../store/results/result.ts";

export function describeTiming({ medianMs, spreadMs }: Timing): string {
  const units = { s: 1e3, ms: 1, µs: 1e-3 };
  const [unit, size] = Object.entries(units).find(([, least]) => medianMs >= least) ?? ["ns", 1e-6];
  return `${Number((medianMs / size).toPrecision(4))} ± ${Number((spreadMs / size).toPrecision(2))} ${unit}`;
}
