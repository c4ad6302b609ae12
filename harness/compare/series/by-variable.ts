import type { Series } from "./series.ts";

/** The values of one variable are one series. */
export function variableSeries(name: string): Series {
  return { key: name, name, scope: { variable: name.replace(/[\\*?{}|[\]()]|^!/g, "\\$&") } };
}
