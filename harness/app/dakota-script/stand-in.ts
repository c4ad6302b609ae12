// What dakota_test.perl does, done by the harness.

import { relative } from "node:path";
import { lastRunSides, type SidesReader } from "../../judge/sides.ts";
import type { Launching } from "../../kinds/dakota/adapter.ts";
import { fileNamer } from "../../kinds/dakota/command-line.ts";
import { DakotaDialect } from "../../kinds/dakota/dialect.ts";
import { tidyInput } from "../../kinds/dakota/subtest.ts";
import type { Case, Scenario } from "../../project/case.ts";
import type { SessionOptions } from "../../run/context.ts";
import type { Reporter } from "../../run/events.ts";
import { runSelected } from "../../run/run.ts";
import type { Selection } from "../../run/select/select.ts";
import { groupBy } from "../../support/group-by.ts";
import { splitCommand } from "../../support/shell-words.ts";
import { chooseCases, narrow, projectOf, scenariosOf } from "./choose.ts";
import { isSet, modeOf, Refusal, type ScriptOptions, targetsOf } from "./options.ts";
import { OutputFolder } from "./output-folder.ts";
import { writeProperties } from "./properties.ts";
import { Recorder } from "./recorder.ts";

export interface ScriptRequest {
  options: ScriptOptions;
  /** Its names are the script's arguments. */
  selection: Selection;
  run: SessionOptions;
  openReporter: (readSides: SidesReader) => Promise<Reporter>;
}

/** Returns the script's exit code. */
export async function standIn({ options, selection, run, openReporter }: ScriptRequest): Promise<number> {
  const mode = modeOf(options);
  const targets = targetsOf(selection.names ?? [], mode);
  const launching = launchingOf(options);
  const dialect = new DakotaDialect(options.parallel ? "p" : "s", launching);
  const [project, suite] = projectOf(options, dialect);
  const scenarios = scenariosOf(targets, suite, project);
  const folder = new OutputFolder(options["output-dir"]);
  if (mode === "properties") {
    const prefix = options["input-dir"] ? `${options["input-dir"]}/` : "";
    const nameOf = ({ path }: Scenario) => prefix + relative(suite.root, path).replace(/\.in$/, "");
    writeProperties(scenarios, nameOf, new OutputFolder(options["test-properties"]));
    return 0;
  }

  for (const scenario of scenarios) scenario.cases = dialect.casesOf(scenario, []);
  const cases = chooseCases(scenarios, targets, selection, project, dialect);
  if (cases.length === 0)
    console.error(`warning: no ${options.parallel ? "parallel" : "serial"} subtest is selected`);
  if (mode === "extract") extract(cases, options["file-extract"], dialect, folder);
  if (mode === "extract" || cases.length === 0) return 0;

  for (const [scenario, chosen] of groupBy(cases, (testCase) => testCase.scenario))
    narrow(scenario, chosen, dialect);
  const goal = mode === "run" ? "judge" : options["baseline-overwrite"] ? "overwrite" : "propose";
  const saveOutput = options["save-output"] || isSet("DAKOTA_TEST_SAVE_OUTPUT");
  const recorder = new Recorder({ project, dialect, cases, folder, goal, saveOutput });
  launching.afterRun = (testCase, workdir) => recorder.saveFiles(testCase, workdir);
  const report = recorder.before(await openReporter(lastRunSides({ project, scenarios })));
  await runSelected({ project, scenarios, cases, filtered: true }, run, report, flagsOf(options));
  return recorder.exitCode;
}

function launchingOf(options: ScriptOptions): Launching {
  const valgrind = options.valgrind || isSet("DAKOTA_TEST_VALGRIND");
  if (valgrind && options.parallel) throw new Refusal("valgrind cannot run parallel tests");
  return {
    command: ["dakota"],
    folder: process.cwd(),
    binDir: options["bin-dir"],
    binExt: options["bin-ext"],
    valgrind: valgrind ? splitCommand(process.env.DAKOTA_TEST_VALGRIND_EXTRA_ARGS ?? "") : undefined,
  };
}

function extract(
  cases: Case[],
  name: string | undefined,
  dialect: DakotaDialect,
  folder: OutputFolder,
): void {
  if (name && cases.length > 1)
    throw new Refusal(`--file-extract takes one test file, and ${cases.length} are given`);
  for (const testCase of cases) {
    const subtest = dialect.subtestOf(testCase);
    folder.write(
      name || fileNamer(testCase.scenario.path)("in_"),
      Buffer.from(tidyInput(subtest), subtest.file.encoding),
    );
  }
}

/** What a suggested command needs to meet the same tests again. */
function flagsOf(options: ScriptOptions): string[] {
  const folders = ["baseline-indir", "input-dir", "output-dir", "bin-dir", "bin-ext"] as const;
  const flags = folders.flatMap((name) => (options[name] ? `--${name}=${options[name]}` : []));
  return options.parallel ? ["--parallel", ...flags] : flags;
}
