import type { Moments } from "../../numerics/statistics/moments.ts";
import type { Format } from "../../output/format.ts";
import type { Dataset } from "../method.ts";
import type { LevelMapping, ResponseStatistics } from "./levels.ts";
import type { Quantity } from "./requests.ts";

export const SEPARATOR_LINE = `${"-".repeat(77)}\n`;

/** The four moments of a table's row, with their headings and their names in an HDF5 file. */
export function momentColumns(central: boolean) {
  return central
    ? {
        headings: ["Mean", "Variance", "3rdCentral", "4thCentral"],
        names: ["mean", "variance", "third_central", "fourth_central"],
        of: (m: Moments) => [m.mean, m.variance, m.thirdCentral, m.fourthCentral],
      }
    : {
        headings: ["Mean", "Std Dev", "Skewness", "Kurtosis"],
        names: ["mean", "std_deviation", "skewness", "kurtosis"],
        of: (m: Moments) => [m.mean, m.deviation, m.skewness, m.kurtosis],
      };
}

/** A line of a table whose rows are labelled. */
export function labelledRow(label: string, cells: readonly (string | number)[], format: Format): string {
  return `${label.padStart(14)}${cellsOf(cells, format, " ")}\n`;
}

function cellsOf(cells: readonly (string | number)[], format: Format, gap: string): string {
  return cells
    .map((cell) => gap + (typeof cell === "string" ? cell.padStart(format.width) : format.column(cell)))
    .join("");
}

function table(title: string, headings: string[], rows: (string | number)[][], format: Format): string {
  const lines = [headings, headings.map((heading) => "-".repeat(heading.length)), ...rows];
  return `${title}:\n${lines.map((cells) => `${cellsOf(cells, format, "  ").trimEnd()}\n`).join("")}`;
}

const LEVEL_HEADINGS: Record<Quantity, string> = {
  response: "Response Level",
  probability: "Probability Level",
  reliability: "Reliability Index",
  gen_reliability: "General Rel Index",
};
const QUANTITIES = Object.keys(LEVEL_HEADINGS) as Quantity[];

/** The histograms and level mappings of the responses that have any. */
export function describeLevels(
  statistics: readonly ResponseStatistics[],
  complementary: boolean,
  format: Format,
): string {
  const section = (title: string, tables: string[]): string =>
    tables.length === 0 ? "" : `\n${title} for each response function:\n${tables.join("")}`;
  const histograms = statistics
    .filter(({ histogram }) => histogram.length > 0)
    .map(({ label, histogram }) => {
      const rows = histogram.map(({ lower, upper, density }) => [lower, upper, density]);
      return table(`PDF for ${label}`, ["Bin Lower", "Bin Upper", "Density Value"], rows, format);
    });
  const name = complementary
    ? "Complementary Cumulative Distribution Function (CCDF)"
    : "Cumulative Distribution Function (CDF)";
  const rowOf = ({ from, level, to, result }: LevelMapping) =>
    QUANTITIES.map((quantity) => (quantity === from ? level : quantity === to ? result : ""));
  const mappings = statistics
    .filter(({ levels }) => levels.length > 0)
    .map(({ label, levels }) =>
      table(`${name} for ${label}`, Object.values(LEVEL_HEADINGS), levels.map(rowOf), format),
    );
  return (
    section("Probability Density Function (PDF) histograms", histograms) + section("Level mappings", mappings)
  );
}

/** A list of numbers with one scale along it. */
export function listDataset(
  path: string,
  data: readonly number[],
  name: string,
  items: readonly string[] | readonly number[],
): Dataset {
  return { path, data, scales: [{ dimension: 0, name, items }] };
}

export function levelDatasets({ label, levels, histogram }: ResponseStatistics): Dataset[] {
  const mappings = QUANTITIES.map((quantity) => {
    const own = levels.filter(({ from }) => from === quantity);
    const [results, given] = [own.map(({ result }) => result), own.map(({ level }) => level)];
    return listDataset(`${quantity}_levels/${label}`, results, `${quantity}_levels`, given);
  });
  const density: Dataset = {
    path: `probability_density/${label}`,
    data: histogram.map((bin) => bin.density),
    scales: (["lower", "upper"] as const).map((end) => {
      return { dimension: 0, name: `${end}_bounds`, items: histogram.map((bin) => bin[end]) };
    }),
  };
  return [...mappings, density].filter(({ data }) => data.length > 0);
}
