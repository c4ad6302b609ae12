import { reasonOf, StudyRunError } from "../../errors.ts";
import { suggestOrList } from "../../input/suggest.ts";
import {
  addResponses,
  type Driver,
  driversOf,
  type Evaluation,
  GRADIENT,
  type InterfaceKind,
  type InterfaceSetup,
  type Response,
} from "../interface.ts";
import { TEST_FUNCTIONS } from "./test-functions.ts";
import type { DirectFunction, DirectOutput } from "./types.ts";

/** Large enough to make a call's overhead negligible, and small enough for cheap garbage collection. */
const CHUNK_SIZE = 256;

type Analysis = (evaluation: Evaluation) => Response | Promise<Response>;

export const direct: InterfaceKind = {
  keyword: {
    name: "direct",
    doc: `Calls a function inside the engine: one given to the library, or ${Object.keys(TEST_FUNCTIONS)
      .map((name) => `\`${name}\``)
      .join(", ")}.`,
  },
  create(_entry, setup) {
    const analyses = driversOf(setup.block).map((driver, index) => analysisOf(driver, index, setup));
    return {
      chunkSize: CHUNK_SIZE,
      async evaluate(evaluations, onDone) {
        const responses: Response[] = [];
        for (const evaluation of evaluations) {
          let sum: Response | undefined;
          for (const analysis of analyses) {
            // Only a promise is awaited, because an `await` takes longer than most direct functions.
            const pending = analysis(evaluation);
            const response = pending instanceof Promise ? await pending : pending;
            sum = sum ? addResponses(sum, response) : response;
          }
          responses.push(sum as Response);
          onDone(responses.length - 1, sum as Response);
        }
        return responses;
      },
    };
  },
};

function analysisOf(driver: Driver, index: number, setup: InterfaceSetup): Analysis {
  const { variables, responses, study } = setup;
  const call = findFunction(driver, index, setup);
  const valuesOnly = { variables, responses, components: driver.components, gradients: false };
  const withGradients = { ...valuesOnly, gradients: true };
  return (evaluation) => {
    const gradients = evaluation.activeSet.some((bits) => bits & GRADIENT);
    const fail = (cause: unknown): never => {
      study.signal.throwIfAborted();
      throw new StudyRunError(
        `evaluation ${evaluation.id}: "${driver.name}" failed: ${reasonOf(cause)}`,
        undefined,
        { cause },
      );
    };
    try {
      const returned = call(evaluation.point, gradients ? withGradients : valuesOnly);
      if (!(returned instanceof Promise)) return toResponse(returned, evaluation, gradients);
      return returned.then((output) => toResponse(output, evaluation, gradients)).catch(fail);
    } catch (error) {
      return fail(error);
    }
  };
}

function findFunction({ name, components }: Driver, index: number, setup: InterfaceSetup): DirectFunction {
  const { functions } = setup.study;
  if (Object.hasOwn(functions, name)) return functions[name] as DirectFunction;
  const entry = setup.block.get("analysis_drivers");
  const create = Object.hasOwn(TEST_FUNCTIONS, name) ? TEST_FUNCTIONS[name] : undefined;
  if (!create) {
    const names = Object.keys({ ...functions, ...TEST_FUNCTIONS });
    throw entry.error(`there is no direct function "${name}"${suggestOrList(name, names)}`, index);
  }
  const { values, gradients } = create({
    ...setup,
    components,
    need(holds, what) {
      if (!holds) throw entry.error(`"${name}" needs ${what}`, index);
    },
  });
  return (point, call) =>
    call.gradients ? { values: values(point), gradients: gradients(point) } : values(point);
}

function toResponse(
  returned: Awaited<ReturnType<DirectFunction>>,
  evaluation: Evaluation,
  wantsGradients: boolean,
): Response {
  const listed = typeof returned === "number" ? [returned] : returned;
  const { values, gradients }: Partial<DirectOutput> = Array.isArray(listed)
    ? { values: listed }
    : Object(listed);
  const count = evaluation.activeSet.length;
  if (!areNumbers(values, count))
    throw new Error(`it must return ${count} ${count === 1 ? "number" : "numbers"}`);
  // Copied, because a function may fill the same array on every call.
  if (!wantsGradients) return { values: [...values] };
  return {
    values: [...values],
    gradients: evaluation.activeSet.map((bits, i) => {
      if (!(bits & GRADIENT)) return undefined;
      const row = gradients?.[i];
      if (areNumbers(row, evaluation.point.length))
        return evaluation.derivativeVariables.map((j) => row[j] as number);
      throw new Error(
        `it must return { values, gradients }, with ${evaluation.point.length} derivatives for response ${i + 1}`,
      );
    }),
  };
}

function areNumbers(list: readonly unknown[] | undefined, length: number): list is readonly number[] {
  return list?.length === length && list.every((item) => typeof item === "number");
}
