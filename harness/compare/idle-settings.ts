// The comparator's settings that are valid, but have no effect or let almost anything pass.

import {
  ARRAY_FORMAT_NAMES,
  type CompareSettings,
  type Format,
  isDumpFormat,
  type Rule,
} from "./settings.ts";
import type { Comparison } from "./types.ts";

const OF_TABLES = ["separator", "headerLine"] as const;
const OF_LINES = ["decimal", "whitespace"] as const;

/** An Exodus file in NetCDF-4 is recognised as HDF5. */
const WITH_MESHES: readonly Format[] = ["vtk", "exodus", "hdf5"];

const IGNORED_BY: Partial<Record<Format, readonly (keyof CompareSettings)[]>> = {
  text: OF_TABLES,
  json: [...OF_TABLES, ...OF_LINES],
  jsonl: [...OF_TABLES, ...OF_LINES],
  xml: [...OF_TABLES, ...OF_LINES],
  yaml: [...OF_TABLES, ...OF_LINES],
  binary: [...OF_TABLES, "decimal", "tolerance"],
  ...Object.fromEntries(ARRAY_FORMAT_NAMES.map((name) => [name, [...OF_TABLES, ...OF_LINES, "numbers"]])),
};

/** The settings that some format has no use for. */
export const FORMAT_SETTINGS = [
  ...OF_TABLES,
  ...OF_LINES,
  "numbers",
  "tolerance",
  "dtype",
  "matchMesh",
] as const;

/** The parts of a tolerance that need printed numbers or tables. */
export const TEXT_TOLERANCE_KEYS = ["digits", "acrossColumns"] as const;

export function formatTakes({ format, lacksMesh }: Comparison, key: keyof CompareSettings): boolean {
  if (key === "dtype") return isDumpFormat(format);
  if (key === "matchMesh") return WITH_MESHES.includes(format) && !lacksMesh;
  return !IGNORED_BY[format]?.includes(key);
}

/** A warning for each limit so large that a value could be lost altogether and still agree. */
export function boundlessLimits({ tolerance, rules = [] }: CompareSettings): string[] {
  return [tolerance ?? {}, ...rules].flatMap((limits: Rule) =>
    (["rel", "absOfMax", "l2"] as const).flatMap((key) => boundlessShare(`${key}=`, limits[key]) ?? []),
  );
}

/** The warning for a relative error of 100% or more. `label` is what stands before the number. */
export function boundlessShare(label: string, share = 0): string | undefined {
  if (!(Number.isFinite(share) && share >= 1)) return undefined;
  const [digits, exponent] = share.toExponential().split("e+");
  const hint = exponent === "0" ? "it is a share, so 1% is 0.01" : `did you mean ${digits}e-${exponent}?`;
  return `${label}${share} allows an error of 100% or more; ${hint}`;
}
