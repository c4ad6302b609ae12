import type { Correlations } from "../../numerics/statistics/correlations.ts";
import type { Format } from "../../output/format.ts";
import type { Dataset } from "../method.ts";
import type { StatisticsRequests } from "../uncertainty/requests.ts";
import {
  describeLevels,
  labelledRow,
  levelDatasets,
  listDataset,
  momentColumns,
  SEPARATOR_LINE,
} from "../uncertainty/tables.ts";
import type { SampleStatistics, SamplingResult } from "./result.ts";

export function describeSampling(
  result: SamplingResult,
  inputs: string[],
  requests: StatisticsRequests,
  format: Format,
): string {
  const { count, statistics, correlations } = result;
  const central = requests.moments === "central";
  const moments = momentColumns(central);
  const table = (
    title: string,
    headings: string[],
    cells: (response: SampleStatistics) => number[],
  ): string =>
    `\n${title} for each response function:\n${labelledRow("", headings, format)}` +
    statistics.map((response) => labelledRow(response.label, cells(response), format)).join("");
  const limits = ["Mean", central ? "Variance" : "StdDev"].flatMap((name) => [
    `LowerCI_${name}`,
    `UpperCI_${name}`,
  ]);
  const outputs = statistics.map(({ label }) => label);
  return [
    ...statistics
      .filter((response) => response.count < count)
      .map(
        (response) =>
          `Warning: ${response.label} is not finite at ${count - response.count} of ${count} samples, which its statistics omit.\n`,
      ),
    `${SEPARATOR_LINE}Statistics based on ${count} samples:\n`,
    table("Sample moment statistics", moments.headings, moments.of),
    count > 1
      ? table("95% confidence intervals", limits, (response) => intervals(response, central).flat())
      : "",
    describeLevels(statistics, requests.complementary, format),
    correlations ? describeCorrelations(correlations.linear, "", inputs, outputs, format) : "",
    correlations ? describeCorrelations(correlations.rank, " Rank", inputs, outputs, format) : "",
    `\n${SEPARATOR_LINE}`,
  ].join("");
}

function intervals({ confidence: { mean, deviation } }: SampleStatistics, central: boolean): number[][] {
  return [mean, central ? deviation.map((limit) => limit * limit) : deviation];
}

function describeCorrelations(
  { simple, partial }: Correlations,
  kind: string,
  inputs: string[],
  outputs: string[],
  format: Format,
): string {
  const labels = [...inputs, ...outputs];
  // Dakota prints correlations to 6 digits whatever the output precision.
  const line = (cells: string[]): string => `${cells.map((cell) => cell.padStart(12)).join(" ")}\n`;
  const matrix = (headings: string[], rows: number[][]): string =>
    line(["", ...headings]) +
    rows
      .map((row, index) =>
        line([labels[index] as string, ...row.map((value) => format.scientific(value, 5))]),
      )
      .join("");
  const triangle = simple.map((row, index) => row.slice(0, index + 1));
  return (
    `\nSimple${kind} Correlation Matrix among all inputs and outputs:\n${matrix(labels, triangle)}` +
    `\nPartial${kind} Correlation Matrix between input and output:\n${matrix(outputs, partial)}`
  );
}

export function samplingDatasets(
  { statistics, correlations }: SamplingResult,
  inputs: string[],
  requests: StatisticsRequests,
): Dataset[] {
  const central = requests.moments === "central";
  const { names, of } = momentColumns(central);
  const factors = [...inputs, ...statistics.map(({ label }) => label)];
  const correlationDatasets = ({ simple, partial }: Correlations, name: string): Dataset[] => [
    {
      path: `simple_${name}`,
      data: simple.flat(),
      shape: [factors.length, factors.length],
      scales: [0, 1].map((dimension) => ({ dimension, name: "factors", items: factors })),
    },
    ...statistics.map(({ label }, response) => {
      const column = partial.map((row) => row[response] as number);
      return listDataset(`partial_${name}/${label}`, column, "variables", inputs);
    }),
  ];
  return [
    ...statistics.flatMap((response): Dataset[] => [
      listDataset(`moments/${response.label}`, of(response), "moments", names),
      {
        path: `moment_confidence_intervals/${response.label}`,
        data: [0, 1].flatMap((end) =>
          intervals(response, central).map((interval) => interval[end] as number),
        ),
        shape: [2, 2],
        scales: [
          { dimension: 0, name: "bounds", items: ["lower", "upper"] },
          { dimension: 1, name: "moments", items: names.slice(0, 2) },
        ],
      },
      ...levelDatasets(response),
    ]),
    ...(correlations ? correlationDatasets(correlations.linear, "correlations") : []),
    ...(correlations ? correlationDatasets(correlations.rank, "rank_correlations") : []),
  ];
}
