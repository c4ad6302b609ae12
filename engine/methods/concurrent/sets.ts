// What multi_start and pareto_set share: one sub-study for each set of numbers, and a table of the results.
import type { Entry } from "../../input/entry.ts";
import { type Keyword, type Member, oneOf } from "../../input/keyword.ts";
import { restartOf } from "../../interfaces/history/restart.ts";
import type { Stop } from "../../numerics/optimization/program.ts";
import { Random } from "../../numerics/random.ts";
import { checkSize } from "../../problem/evaluate.ts";
import { activeVariables, type Problem } from "../../problem/problem.ts";
import type { BestPoint } from "../best.ts";
import type { Dataset, MethodSetup, PreparedMethod, Run } from "../method.ts";
import { type OptimizationResult, STOP_MESSAGES } from "../optimizers/optimizer.ts";
import { mapInOrder, runSubStudy, SERVER_KEYWORDS } from "../sub-study.ts";

export interface SetsResult {
  /** The listed sets, then the random ones. */
  sets: {
    /** The starting point, in the active variables, or the weights. */
    given: number[];
    best: BestPoint;
    /** Why the sub-method stopped, if it is an optimiser. */
    stop?: Stop;
  }[];
  /** The seed of the random sets, if there are any. */
  seed?: number;
}

export interface SetsDefinition {
  /** The keywords that list sets and that count random ones. */
  readonly listed: Keyword;
  readonly random: Keyword;
  /** What each number of a set belongs to, such as "objective". */
  readonly itemName: string;
  /** The set's place in the HDF5 file, and the name of its labels there. */
  readonly dataset: { path: string; scale: string };
  /** Added to the best variables' labels in the table, to tell them from the set's own columns. */
  readonly bestSuffix: string;
  labels(problem: Problem): string[];
  draw(problem: Problem, random: Random): number[];
  apply(problem: Problem, set: readonly number[]): Problem;
}

export function setsKeywords({ listed, random }: SetsDefinition): Member[] {
  const seed = {
    name: "seed",
    takes: "integer",
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
    doc: "Default, or 0: a new one, which is printed.",
  } as const;
  return [
    oneOf(
      {
        name: "method_name",
        aliases: ["opt_method_name"],
        takes: "string",
        doc: "The sub-method, with its defaults, on this block's model.",
      },
      {
        name: "method_pointer",
        aliases: ["opt_method_pointer"],
        takes: "string",
        doc: "The sub-method's block.",
      },
    ),
    listed,
    { ...random, children: [seed] },
    ...SERVER_KEYWORDS,
  ];
}

export function prepareSets(entry: Entry, setup: MethodSetup, definition: SetsDefinition) {
  const { problem, study } = setup;
  const sub = setup.sub as PreparedMethod;
  if (!sub.method.best)
    throw entry.error(
      `"${entry.name}" needs a sub-method that finds a best point, and "${sub.entry.spelling}" does not here`,
    );
  const labels = definition.labels(problem);
  const listed = entry.find(definition.listed.name)?.rows(labels.length, definition.itemName) ?? [];
  const random = entry.find(definition.random.name);
  const drawn = random?.number ?? 0;
  if (listed.length + drawn === 0)
    throw entry.error(`"${entry.name}" needs "${definition.listed.name}" or "${definition.random.name}"`);
  checkSize(random ?? entry, `"${entry.name}"`, listed.length + drawn, problem);
  const seed = drawn > 0 ? random?.find("seed")?.number || restartOf(study).drawSeed() : undefined;
  const variables = activeVariables(problem).map(({ label }) => label);
  const activeOf = (best: BestPoint) => problem.activeIndexes.map((index) => best.variables[index] as number);

  return {
    async run(run: Run): Promise<SetsResult> {
      const generator = new Random(seed ?? 0);
      const all = [
        ...listed,
        ...Array.from({ length: drawn }, () => definition.draw(run.problem, generator)),
      ];
      const ran = sub.entry.spelling === sub.entry.name ? "" : `, run as ${sub.entry.name}`;
      run.scope.write(
        `Sub-method: ${sub.entry.spelling}${ran}\n${seed === undefined ? "" : `Seed: ${seed}\n`}`,
      );
      const sets = await mapInOrder(
        all,
        entry.find("iterator_servers")?.number ?? 1,
        run.scope,
        async (given, scope) => {
          const result = await runSubStudy(
            sub,
            { ...run, scope, problem: definition.apply(run.problem, given) },
            study.format,
          );
          return {
            given,
            best: sub.method.best?.(result) as BestPoint,
            stop: (result as Partial<OptimizationResult>).stop,
          };
        },
      );
      return { sets, seed };
    },

    summary({ sets }: SetsResult): string {
      const width = study.format.precision + 4;
      const line = (id: string, cells: string[]) =>
        `${id.padStart(9)} ${cells.map((cell) => cell.padStart(width)).join(" ")}\n`;
      const header = line("set_id", [
        ...labels,
        ...variables.map((label) => label + definition.bestSuffix),
        ...problem.responses.labels,
      ]);
      const rows = sets.map(({ given, best }, i) =>
        line(
          String(i + 1),
          [...given, ...activeOf(best), ...best.responses].map((value) => study.format.general(value)),
        ),
      );
      const warnings = sets.flatMap(({ best, stop = "converged" }, i) => [
        ...(stop === "converged" ? [] : [`Set ${i + 1} stopped: ${STOP_MESSAGES[stop]}\n`]),
        ...(best.feasible ? [] : [`Set ${i + 1} is not feasible.\n`]),
      ]);
      return `<<<<< Results summary:\n${header}${rows.join("")}${warnings.length > 0 ? "\n" : ""}${warnings.join("")}`;
    },

    datasets({ sets }: SetsResult): Dataset[] {
      const ids = sets.map((_, i) => i + 1);
      const table = (
        path: string,
        rows: number[][],
        idName: string,
        name: string,
        items: readonly string[],
      ) => ({
        path,
        data: rows.flat(),
        shape: [rows.length, items.length],
        scales: [
          { dimension: 0, name: idName, items: ids },
          { dimension: 1, name, items },
        ],
      });
      return [
        table(
          definition.dataset.path,
          sets.map(({ given }) => given),
          "set_ids",
          definition.dataset.scale,
          labels,
        ),
        // Dakota's own files name this one scale in the singular.
        table(
          "best_parameters/continuous",
          sets.map(({ best }) => activeOf(best)),
          "set_id",
          "variables",
          variables,
        ),
        table(
          "best_responses",
          sets.map(({ best }) => best.responses),
          "set_ids",
          "responses",
          problem.responses.labels,
        ),
      ];
    },
  };
}
