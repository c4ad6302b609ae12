import { basename, join, resolve } from "node:path";
import type { Case } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import { NoBaselines } from "../../run/against.ts";
import type { RunSummary } from "../../run/events.ts";
import { runSelected } from "../../run/run.ts";
import type { Selected } from "../../run/select/open.ts";
import type { SessionOptions } from "../../run/session.ts";
import { ResultStore } from "../../store/results/store.ts";
import { InputError } from "../../support/errors.ts";
import { isFolder, remove } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { calibrationFolder, type NamedResults } from "../evidence/stores.ts";

/** Runs the selection `runs` times with the suites' own engines and with each other build. */
export async function runRepeatedly(
  selected: Selected,
  { runs, builds }: { runs: number; builds: string[] },
  options: SessionOptions,
  announce: (name: string) => void,
): Promise<NamedResults[]> {
  const { project, cases } = selected;
  if (runs === 0) return [];
  const rounds = [undefined, ...builds].flatMap((build) => {
    const programs = programsOf(build, cases);
    const name = (round: number) =>
      build && runs === 1 ? build : `run ${round}${build ? ` of ${build}` : ""}`;
    return Array.from({ length: runs }, (_, round) => ({ name: name(round + 1), programs }));
  });
  remove(calibrationFolder(project));
  const resultSets: NamedResults[] = [];
  for (const { name, programs } of rounds) {
    const store = new ResultStore(project, join(calibrationFolder(project), String(resultSets.length + 1)));
    announce(name);
    for (const [program, cases] of programs) {
      // Without baselines, a case that differs does not hold back those that depend on it.
      const own = { ...options, program, results: store, baselines: new NoBaselines() };
      await runQuietly({ ...selected, cases }, own);
      if (options.signal?.aborted) return resultSets;
    }
    resultSets.push({ name, store });
  }
  return resultSets;
}

export function runQuietly(selected: Selected, options: SessionOptions): Promise<RunSummary> {
  return runSelected({ ...selected, filtered: true }, options, () => {});
}

/** The cases by the program that runs them. A folder holds each suite's engine under its usual name. */
function programsOf(build: string | undefined, cases: Case[]): Map<string | undefined, Case[]> {
  if (build === undefined) return new Map([[undefined, cases]]);
  const byName = groupBy(cases, ({ scenario }) => nameOf(scenario.suite));
  if (isFolder(build))
    return new Map([...byName].map(([name, suiteCases]) => [resolve(build, name), suiteCases]));
  if (byName.size > 1) {
    const names = [...byName.keys()].join(" and ");
    throw new InputError(
      `one program cannot stand for ${names}; name a folder that holds them, or use --suite`,
      {
        file: build,
      },
    );
  }
  return new Map([[/[\\/]/.test(build) ? resolve(build) : build, cases]]);
}

function nameOf({ engine }: Suite): string {
  if (engine === "study") return "basecheck";
  return basename("module" in engine ? engine.module : (engine.command[0] ?? ""));
}
