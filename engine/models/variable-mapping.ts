import type { StudyContext } from "../context.ts";
import { StudyRunError } from "../errors.ts";
import type { Entry } from "../input/entry.ts";
import { descendantsOf } from "../input/keyword.ts";
import { suggestOrList } from "../input/suggest.ts";
import type { Problem } from "../problem/problem.ts";
import type { VariableParameters } from "../problem/variable-types.ts";
import { boundsFault, createVariable, type Variable } from "../problem/variables.ts";

type Setter = (parameters: VariableParameters, value: number) => VariableParameters;

/** Where one outer variable goes. */
interface Assignment {
  readonly from: number;
  readonly to: number;
  readonly set: Setter;
  /** It was matched by its type, and so stands for the same variable. */
  readonly matchedByType: boolean;
}

const setterFor =
  (name: string): Setter =>
  (parameters, value) => ({ ...parameters, [name]: value });
const setValue = setterFor("initial_point");

/** The parameters of a variable that `secondary_variable_mapping` can name. */
function settersOf({ parameters, distribution }: Variable): Record<string, Setter> {
  const kind = distribution?.spec.kind;
  const bounds = kind === "exponential" || kind === "gamma" ? [] : ["lower_bounds", "upper_bounds"];
  const lists = [...Object.keys(parameters).filter((name) => name !== "initial_point"), ...bounds];
  const setters = Object.fromEntries(lists.map((list) => [list.slice(0, -1), setterFor(list)]));
  if (kind !== "normal" && kind !== "uniform") return setters;
  // These two move and stretch the whole distribution, bounds and all.
  const reshape = (old: VariableParameters, location?: number, scale?: number): VariableParameters => {
    const { lower_bounds: lower = -Infinity, upper_bounds: upper = Infinity } = old;
    const { means: centre = (lower + upper) / 2, std_deviations: width = upper - lower } = old;
    const moved = (bound: number) => (location ?? centre) + ((bound - centre) * (scale ?? width)) / width;
    const shape: VariableParameters =
      kind === "normal" ? { means: location ?? centre, std_deviations: scale ?? width } : {};
    return { ...old, ...shape, lower_bounds: moved(lower), upper_bounds: moved(upper) };
  };
  return {
    ...setters,
    location: (old, value) => reshape(old, value),
    scale: (old, value) => reshape(old, undefined, value),
  };
}

/** How a nested model's variables enter its sub-model. */
export class VariableMapping {
  readonly #entry: Entry;
  readonly #outer: readonly Variable[];
  readonly #assignments: Assignment[] = [];

  /** `entry` is `sub_method_pointer`. */
  constructor(
    entry: Entry,
    outer: Pick<Problem, "variables" | "activeIndexes">,
    inner: readonly Variable[],
    study: StudyContext,
  ) {
    this.#entry = entry;
    this.#outer = outer.variables;
    const list = (name: string) =>
      entry.find(name)?.requireCount(outer.activeIndexes.length, "active variable");
    const [targets, parameters] = [list("primary_variable_mapping"), list("secondary_variable_mapping")];
    const labels = inner.map(({ label }) => label);
    outer.variables.forEach((variable, from) => {
      const position = outer.activeIndexes.indexOf(from);
      const [target, parameter] = [targets?.values[position]?.text, parameters?.values[position]?.text];
      if (targets && target) {
        const to = labels.indexOf(target);
        if (to === -1)
          throw targets.error(
            `the sub-model has no variable "${target}"${suggestOrList(target, labels)}`,
            position,
          );
        const setters = new Map(Object.entries(settersOf(inner[to] as Variable)));
        const set = parameter ? setters.get(parameter) : setValue;
        if (set) {
          this.#assignments.push({ from, to, set, matchedByType: false });
          return;
        }
        throw parameters?.error(
          `"${target}" has no parameter "${parameter}"${suggestOrList(parameter ?? "", [...setters.keys()])}`,
          position,
        );
      }
      if (parameter)
        throw parameters?.error(`"${parameter}" needs a variable in "primary_variable_mapping"`, position);
      const to = inner.findIndex(
        ({ type }, i) =>
          type === variable.type && !this.#assignments.some((other) => other.matchedByType && other.to === i),
      );
      if (to !== -1) {
        this.#assignments.push({ from, to, set: setValue, matchedByType: true });
        return;
      }
      const fault = `the sub-model has no ${variable.type.keyword.name} variable left for "${variable.label}"`;
      if (position !== -1) throw entry.error(`${fault}; name its place in "primary_variable_mapping"`);
      study.notice(entry, fault);
    });
    const valueTargets = this.#valueTargets();
    const twice = valueTargets.find((to, i) => valueTargets.indexOf(to) !== i);
    if (twice !== undefined)
      throw (targets ?? entry).error(`two variables are mapped to the value of "${labels[twice]}"`);
  }

  #valueTargets(): number[] {
    return this.#assignments.filter(({ set }) => set === setValue).map(({ to }) => to);
  }

  /** The sub-model's variables whose mapped values have no effect, because its method varies them anyway. */
  overridden({ variables, activeIndexes }: Problem): string[] {
    const drawn = this.#valueTargets().filter(
      (to) => activeIndexes.includes(to) && variables[to]?.distribution,
    );
    return drawn.map((to) => variables[to]?.label as string);
  }

  /** As in Dakota, a variable that is matched by its type takes the outer one's label and bounds. */
  inheritFromOuter(inner: readonly Variable[]): Variable[] {
    return inner.map((variable, i) => {
      const assignment = this.#assignments.find(({ to, matchedByType }) => matchedByType && to === i);
      const source = assignment && this.#outer[assignment.from];
      if (!source) return variable;
      const bounds: VariableParameters = source.distribution
        ? {}
        : { lower_bounds: source.lower, upper_bounds: source.upper };
      return createVariable(variable.type, source.label, { ...variable.parameters, ...bounds });
    });
  }

  /** The sub-model's variables at one outer point. */
  apply(inner: readonly Variable[], point: readonly number[]): Variable[] {
    return inner.map((variable, i) => {
      const assignments = this.#assignments.filter(({ to }) => to === i);
      if (assignments.length === 0) return variable;
      const parameters = assignments.reduce(
        (old, { set, from }) => set(old, point[from] as number),
        variable.parameters,
      );
      const fault = parameterFault(variable, parameters);
      if (fault)
        throw new StudyRunError(
          `the nested model's point (${point.join(", ")}) is not valid: ${fault}`,
          this.#entry.place,
        );
      const changed = createVariable(variable.type, variable.label, parameters);
      // A mapped value holds even outside the bounds, where a finite difference may have put it.
      return assignments.some(({ set }) => set === setValue)
        ? { ...changed, initial: parameters.initial_point as number }
        : changed;
    });
  }
}

function parameterFault({ type, label }: Variable, parameters: VariableParameters): string | undefined {
  for (const { name, above = -Infinity, min = -Infinity } of descendantsOf(type.keyword)) {
    const value = parameters[name];
    if (value === undefined) continue;
    const fault = (limit: string) => `the ${name.slice(0, -1)} of "${label}" must be ${limit}, not ${value}`;
    if (value < min) return fault(`at least ${min}`);
    if (value <= above && above > -Infinity) return fault(`above ${above}`);
  }
  return boundsFault(type, label, parameters);
}
