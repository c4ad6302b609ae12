// Finds the cases that `agreesWith` names.

import { InputError } from "../../support/errors.ts";
import { fill } from "../../support/placeholders.ts";
import { didYouMean } from "../../support/suggest.ts";
import { allCases, type Case, runsEngineOnInput, type Scenarios } from "../case.ts";

/** Gives each case its `partners`, and tells them so. A case is never its own partner. */
export function linkPartners(scenarios: Scenarios): void {
  const asking = allCases(scenarios).filter(
    (testCase) => testCase.settings.agreesWith?.length && runsEngineOnInput(testCase),
  );
  if (asking.length === 0) return;
  const finder = new PartnerFinder(scenarios);
  for (const testCase of asking) {
    const named = new Set(namesIn(testCase).map((name) => finder.find(name, testCase)));
    named.delete(testCase);
    testCase.partners = [...named];
    for (const partner of named) (partner.checkedBy ??= []).push(testCase.id);
  }
}

/** A header cuts a list at each comma, also within `#scheme=upwind,ranks=1`. */
function namesIn({ settings: { agreesWith = [] }, placeholders }: Case): string[] {
  const names: string[] = [];
  for (const item of [agreesWith].flat()) {
    const continues = names.at(-1)?.includes("#") && /^\w+=[^#]*$/.test(item);
    names.push(continues ? `${names.pop()},${item}` : item);
  }
  return names.map((name) => fill(name, placeholders));
}

class PartnerFinder {
  readonly #byScenario: Map<string, Case[]>;
  readonly #byId: Map<string, Case>;

  constructor(scenarios: Scenarios) {
    this.#byScenario = new Map([...scenarios].map(([{ id }, cases]) => [id, cases]));
    this.#byId = new Map(allCases(scenarios).map((testCase) => [testCase.id, testCase]));
  }

  find(name: string, testCase: Case): Case {
    const { scenario, line } = testCase;
    const refuse = (fault: string) => new InputError(`agreesWith: ${fault}`, { file: scenario.file, line });
    // With the suite's prefix first, as for `dependsOn`.
    const ids = name.startsWith("#") ? [scenario.id + name] : [scenario.suite.prefix + name, name];
    const found = ids.map((id) => this.#fitting(id, testCase)).find((cases) => cases.length > 0) ?? [];
    const [partner, second] = found;
    const id = ids.at(-1) ?? "";
    if (!partner) {
      const like = testCase.name === "" ? "" : ` that is otherwise like ${testCase.id}`;
      throw refuse(`there is no case "${id}"${like}${didYouMean(id, this.#byId.keys())}`);
    }
    if (!runsEngineOnInput(partner))
      throw refuse(`${partner.id} is not a run of the engine on an input file`);
    if (second) throw refuse(`"${name}" fits ${found.length} cases; name one, such as ${partner.id}`);
    return partner;
  }

  /** The cases with the subtest and the axes that `id` names, which are like `testCase` in those that it does not. */
  #fitting(id: string, testCase: Case): Case[] {
    const exact = this.#byId.get(id);
    if (exact) return [exact];
    const [, scenarioId = id, name] = this.#byScenario.has(id) ? [] : (/^(.*?)#(.*)$/.exec(id) ?? []);
    const cases = this.#byScenario.get(scenarioId) ?? [];
    const [first] = cases;
    if (!first) return [];
    const hasOwnSubtest = first.scenario.subtests.includes(testCase.subtest ?? "");
    let subtest = hasOwnSubtest ? testCase.subtest : undefined;
    const named: Record<string, string> = {};
    for (const part of name?.split(",") ?? []) {
      const [, axis, value = ""] = /^(\w+)=(.*)$/.exec(part) ?? [];
      if (axis === undefined) subtest = part;
      else named[axis] = value;
    }
    const wanted = { ...testCase.params, ...named };
    // Most partners differ from the case in a value or two, and a search for each would take quadratic time.
    const pairs = Object.entries(wanted).map((pair) => pair.join("="));
    const twin = this.#byId.get(`${scenarioId}#${[subtest ?? [], pairs].flat().join(",")}`);
    if (twin) return [twin];
    return cases.filter(
      ({ params, subtest: own, convergence }) =>
        !convergence &&
        (subtest === undefined || own === subtest) &&
        Object.keys(named).every((axis) => Object.hasOwn(params, axis)) &&
        Object.entries(params).every(([axis, value]) => (wanted[axis] ?? value) === value),
    );
  }
}
