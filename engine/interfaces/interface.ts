import type { StudyContext } from "../context.ts";
import type { Entry } from "../input/entry.ts";
import type { Keyword } from "../input/keyword.ts";

/** The bits of an active set entry. */
export const VALUE = 1;
export const GRADIENT = 2;

/** What is wanted of one evaluation. */
export interface Request {
  /** The values of all variables, active or not. */
  readonly point: readonly number[];
  /** Dakota's active set vector: for each response, `VALUE`, `GRADIENT`, both or neither. */
  readonly activeSet: readonly number[];
  /** The variables that gradients are taken by, as indexes into `point`. Dakota's DVV is each of them plus 1. */
  readonly derivativeVariables: readonly number[];
}

export interface Evaluation extends Request {
  /** Counts from 1 within the interface block, duplicates included. */
  readonly id: number;
}

export interface Response {
  /** One for each response. Those that were not asked for may be anything. */
  readonly values: readonly number[];
  /** For each response that was asked for one, its derivatives by `derivativeVariables`. */
  readonly gradients?: readonly (readonly number[] | undefined)[];
  /** It came from the cache or the restart file, and nothing ran. */
  readonly duplicate?: boolean;
  /** It only stands in for a result that a lazy driver does not have yet. */
  readonly pending?: boolean;
}

/** Maps variables to responses. */
export interface Interface {
  /** The most evaluations worth handing over in one call. Unset: all that are known, so that they can run together. */
  readonly chunkSize?: number;
  /** Returns the responses in order, or throws a StudyRunError. `onDone` is called as each evaluation ends. */
  evaluate(
    evaluations: readonly Evaluation[],
    onDone: (index: number, response: Response) => void,
  ): Promise<Response[]>;
}

export interface InterfaceSetup {
  readonly study: StudyContext;
  /** The interface block. Each model that uses the block gets an interface of its own. */
  readonly block: Entry;
  readonly id: string | undefined;
  /** The labels of all variables, and of the responses. */
  readonly variables: readonly string[];
  readonly responses: readonly string[];
  /** Whether gradients may be asked for. */
  readonly gradients: boolean;
  /** For each response, whether its gradient is analytic. Unset: as `gradients`. */
  readonly analytic?: readonly boolean[];
  /** Whether `evaluate` may be called while an earlier call still runs, as under `iterator_servers`. */
  readonly overlapping: boolean;
}

/** One of the keywords of which an interface block has exactly one, such as `direct`. */
export interface InterfaceKind {
  readonly keyword: Keyword;
  /** Checks the input. It must start nothing and write nothing, because `--check` calls it too. */
  create(entry: Entry, setup: InterfaceSetup): Interface;
}

export interface Driver {
  readonly name: string;
  readonly components: readonly string[];
}

/** The analysis drivers of an interface block, each with its equal share of the analysis components. */
export function driversOf(block: Entry): Driver[] {
  const names = block.get("analysis_drivers").strings;
  const components = block.find("analysis_components");
  const share = (components?.values.length ?? 0) / names.length;
  if (components && !Number.isInteger(share)) {
    throw components.error(
      `${components.values.length} components cannot be shared equally by ${names.length} drivers`,
    );
  }
  return names.map((name, i) => ({
    name,
    components: components?.strings.slice(i * share, (i + 1) * share) ?? [],
  }));
}

/** The responses of several drivers are added up. */
export function addResponses(a: Response, b: Response): Response {
  const sum = (x: readonly number[], y: readonly number[] = []) => x.map((value, i) => value + (y[i] ?? 0));
  return {
    values: sum(a.values, b.values),
    gradients: a.gradients?.map((row, i) => row && sum(row, b.gradients?.[i])),
  };
}
