import type { FileCoverage } from "istanbul-lib-coverage";
import { printableLine } from "../../support/text.ts";

const MOST_GAPS = 6;
const MEASURES = ["lines", "functions", "branches"] as const;

/** One file's record in an lcov trace file. */
export function lcovOf(file: FileCoverage, name: string): string {
  const { lines, functions, branches } = file.toSummary();
  // lcov knows a function by its name alone.
  const seen = new Set<string>();
  const named = Object.entries(file.fnMap).map(([key, { name: own, decl }]) => {
    const unique = seen.has(own) ? `${own}_${key}` : own;
    seen.add(unique);
    return { line: decl.start.line, unique, count: file.f[key] };
  });
  return [
    `SF:${name}`,
    ...named.map(({ line, unique }) => `FN:${line},${unique}`),
    ...named.map(({ count, unique }) => `FNDA:${count},${unique}`),
    `FNF:${functions.total}`,
    `FNH:${functions.covered}`,
    ...Object.entries(file.branchMap).flatMap(([key, { loc }]) =>
      (file.b[key] ?? []).map((count, arm) => `BRDA:${loc.start.line},${key},${arm},${count}`),
    ),
    `BRF:${branches.total}`,
    `BRH:${branches.covered}`,
    ...Object.entries(file.getLineCoverage()).map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.total}`,
    `LH:${lines.covered}`,
    "end_of_record\n",
  ].join("\n");
}

export function tableOf(files: FileCoverage[], nameOf: (path: string) => string): string[] {
  const sharesOf = (some: FileCoverage[]) => {
    const summaries = some.map((file) => file.toSummary());
    return MEASURES.map((measure) => {
      const sum = (key: "covered" | "total") =>
        summaries.reduce((count, summary) => count + summary[measure][key], 0);
      // Rounded down, so that 100 means all.
      return sum("total") === 0
        ? "-"
        : `${(Math.floor((1000 * sum("covered")) / sum("total")) / 10).toFixed(1)}%`;
    });
  };
  const rows = [
    { name: "coverage", shares: [...MEASURES], gaps: "lines that did not run" },
    ...files.map((file) => ({
      name: printableLine(nameOf(file.path)),
      shares: sharesOf([file]),
      gaps: gapsOf(file),
    })),
    { name: "all", shares: sharesOf(files), gaps: "" },
  ];
  const width = rows.reduce((most, { name }) => Math.max(most, name.length), 0);
  return rows.map(({ name, shares, gaps }) =>
    [name.padEnd(width), ...shares.map((share) => share.padStart(9)), gaps].join("  ").trimEnd(),
  );
}

/** Such as `4-9, 12`. Lines with no code do not end a gap. */
function gapsOf(file: FileCoverage): string {
  const gaps: string[][] = [[]];
  for (const [line, count] of Object.entries(file.getLineCoverage())) {
    if (count > 0) gaps.push([]);
    else gaps.at(-1)?.push(line);
  }
  const spans = gaps.flatMap((gap) => (gap.length > 1 ? `${gap[0]}-${gap.at(-1)}` : gap));
  return [...spans.slice(0, MOST_GAPS), ...(spans.length > MOST_GAPS ? ["..."] : [])].join(", ");
}
