import { caseId } from "../../project/case.ts";
import { type Layer, LONGEST_SECONDS, resolveSettings } from "../../project/config/settings.ts";
import type { DeclaredCase, ScenarioFile } from "../../project/kind.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Test } from "./listing.ts";
import type { Properties } from "./properties.ts";

export interface TestDetails extends Test {
  /** The ids of the cases that set up its fixtures. */
  setups: string[];
}

type FixtureRole = Extract<keyof Properties, `FIXTURES_${string}`>;

/** A test without a limit of its own gets the suite's, then the project's, and else none, as under CTest. */
export function casesOfTests(
  tests: Test[],
  { id, inherited }: ScenarioFile,
  defaultTimeout = LONGEST_SECONDS,
): DeclaredCase<TestDetails>[] {
  const byName = groupBy(tests, ({ name }) => name);
  // Tests of different folders may share a name.
  const nameOf = (test: Test) => {
    const count = (byName.get(test.name)?.indexOf(test) ?? 0) + 1;
    return count > 1 ? `${test.name} (${count})` : test.name;
  };
  const idsOf = (some: Test[]) => [...new Set(some)].map((test) => caseId(id, nameOf(test)));
  const [setups, cleanups, users] = [
    finder(tests, "FIXTURES_SETUP"),
    finder(tests, "FIXTURES_CLEANUP"),
    finder(tests, "FIXTURES_REQUIRED"),
  ];

  return tests.map((test) => {
    const { DEPENDS, DISABLED, FIXTURES_CLEANUP, FIXTURES_REQUIRED, FIXTURES_SETUP, RUN_SERIAL } =
      test.properties;
    const required = DISABLED ? [] : FIXTURES_REQUIRED;
    const earlier = [
      ...DEPENDS.flatMap((name) => byName.get(name) ?? []),
      ...setups([...required, ...FIXTURES_CLEANUP]),
      ...users(FIXTURES_CLEANUP),
    ];
    const settings = resolveSettings([{ timeout: defaultTimeout }, ...inherited, layerOf(test.properties)]);
    settings.locks = [...(settings.locks ?? []), ...test.properties.RESOURCE_LOCK];
    return {
      name: nameOf(test),
      line: 1,
      params: {},
      settings,
      ties: {
        brings: idsOf([...setups(required), ...cleanups(required)]),
        follows: idsOf(earlier.filter((other) => other !== test)),
        runsAlone: RUN_SERIAL,
        isFixture: FIXTURES_SETUP.length + FIXTURES_CLEANUP.length > 0,
      },
      details: { ...test, setups: idsOf(setups(required)) },
    };
  });
}

/** Finds the tests that have this role in any of some fixtures. */
function finder(tests: Test[], role: FixtureRole): (fixtures: string[]) => Test[] {
  const pairs = tests.flatMap((test) => test.properties[role].map((fixture) => ({ fixture, test })));
  const byFixture = groupBy(pairs, ({ fixture }) => fixture);
  return (fixtures) => fixtures.flatMap((fixture) => byFixture.get(fixture) ?? []).map(({ test }) => test);
}

function layerOf({ DISABLED, LABELS, PROCESSORS, TIMEOUT }: Properties): Layer {
  return {
    // A leading dot would hide the test, and the other characters would end a tag in a selection.
    tags: LABELS.map((label) => label.replace(/^\.|[\s,()[\]]/g, "_")),
    skip: DISABLED ? "it is DISABLED" : undefined,
    slots: PROCESSORS,
    timeout:
      TIMEOUT === undefined || TIMEOUT < 0 ? undefined : Math.min(TIMEOUT || Infinity, LONGEST_SECONDS),
  };
}
