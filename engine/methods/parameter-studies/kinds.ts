import type { Entry } from "../../input/entry.ts";
import { type Keyword, oneOf } from "../../input/keyword.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { MethodKind, MethodSetup } from "../method.ts";
import { IMPORT_POINTS, importPoints } from "./import-points.ts";
import { type ParameterStudyResult, type PointPlan, parameterStudy } from "./study.ts";

const ITEM_NAME = "active variable";

function studyKind(
  keyword: Keyword,
  plan: (entry: Entry, width: number, setup: MethodSetup) => PointPlan,
): MethodKind<ParameterStudyResult> {
  return {
    keyword,
    view: "all",
    prepare: (entry, setup) =>
      parameterStudy(entry, setup, plan(entry, setup.problem.activeIndexes.length, setup)),
  };
}

export const vectorStudy = studyKind(
  {
    name: "vector_parameter_study",
    doc: "Evaluates equal steps along a line from the initial point.",
    children: [
      oneOf(
        { name: "final_point", takes: "reals", doc: "Where the line ends." },
        { name: "step_vector", takes: "reals", doc: "One step." },
      ),
      {
        name: "num_steps",
        takes: "integer",
        min: 0,
        required: true,
        doc: "The number of steps, which is one less than of points.",
      },
    ],
  },
  (entry, width) => {
    const steps = entry.get("num_steps").number;
    const toEnd = entry.has("final_point");
    const given = entry.get(toEnd ? "final_point" : "step_vector").requireCount(width, ITEM_NAME).numbers;
    return {
      count: steps + 1,
      pointAt: (index, variables) =>
        variables.map(({ initial }, j) => {
          const value = given[j] as number;
          return toEnd ? between(initial, value, index, steps) : initial + index * value;
        }),
    };
  },
);

export const listStudy = studyKind(
  {
    name: "list_parameter_study",
    doc: "Evaluates the points that are listed.",
    children: [
      oneOf(
        { name: "list_of_points", takes: "reals", doc: "The active variables of each point in turn." },
        IMPORT_POINTS,
      ),
    ],
  },
  (entry, width, { problem, study }) => {
    const points =
      entry.find("list_of_points")?.rows(width, ITEM_NAME) ??
      importPoints(entry.get(IMPORT_POINTS.name), problem, study);
    return { count: points.length, pointAt: (index) => points[index] as number[] };
  },
);

export const centeredStudy = studyKind(
  {
    name: "centered_parameter_study",
    doc: "Evaluates the initial point, then steps to both sides of it in one variable at a time.",
    children: [
      { name: "step_vector", takes: "reals", required: true, doc: "The step of each active variable." },
      {
        name: "steps_per_variable",
        aliases: ["deltas_per_variable"],
        takes: "integers",
        min: 0,
        required: true,
        doc: "Steps to each side, for all active variables or for each.",
      },
    ],
  },
  (entry, width) => {
    const sizes = entry.get("step_vector").requireCount(width, ITEM_NAME).numbers;
    const steps = entry.get("steps_per_variable").broadcast(width, ITEM_NAME).numbers;
    return {
      count: steps.reduce((sum, count) => sum + 2 * count, 1),
      slices() {
        let next = 1;
        return steps.map((side) => Array.from({ length: 2 * side + 1 }, (_, k) => (k === side ? 0 : next++)));
      },
      pointAt(index, variables) {
        let rest = index - 1;
        return variables.map(({ initial }, j) => {
          const [place, side] = [rest, steps[j] as number];
          rest -= 2 * side;
          if (place < 0 || place >= 2 * side) return initial;
          return initial + (place < side ? place - side : place - side + 1) * (sizes[j] as number);
        });
      },
    };
  },
);

export const multidimStudy = studyKind(
  {
    name: "multidim_parameter_study",
    doc: "Evaluates a grid between the bounds, with the first variable changing fastest.",
    children: [
      {
        name: "partitions",
        takes: "integers",
        min: 0,
        required: true,
        doc: "Intervals, for all active variables or for each. With 0, a variable keeps its initial value.",
      },
    ],
  },
  (entry, width, { problem }) => {
    const partitions = entry.get("partitions").broadcast(width, ITEM_NAME).numbers;
    const unbounded = activeVariables(problem).find(
      ({ lower, upper }, j) => partitions[j] && !Number.isFinite(upper - lower),
    );
    if (unbounded)
      throw entry.error(`a grid needs "lower_bounds" and "upper_bounds" for "${unbounded.label}"`);
    return {
      count: partitions.reduce((product, count) => product * (count + 1), 1),
      pointAt(index, variables) {
        let rest = index;
        return variables.map(({ initial, lower, upper }, j) => {
          const intervals = partitions[j] as number;
          const place = rest % (intervals + 1);
          rest = Math.floor(rest / (intervals + 1));
          return intervals === 0 ? initial : between(lower, upper, place, intervals);
        });
      },
    };
  },
);

/** Exact at both ends, so that rounding never puts a point past a bound. */
function between(start: number, end: number, step: number, steps: number): number {
  if (step === 0) return start;
  return step === steps ? end : start + step * ((end - start) / steps);
}
