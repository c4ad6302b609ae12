// What dakota_test.perl does, done by the harness.

import { relative, resolve } from "node:path";
import { lastRunSides, type SidesReader } from "../../judge/sides.ts";
import { subtestOf } from "../../kinds/dakota/cases.ts";
import type { Installation } from "../../kinds/dakota/command-line.ts";
import { fileNamer } from "../../kinds/dakota/command-line.ts";
import { dakotaRunner } from "../../kinds/dakota/runner.ts";
import { inputEndingOf, tidyInput } from "../../kinds/dakota/subtest.ts";
import { stemOf, takesJsonTests } from "../../kinds/dakota/test-files.ts";
import type { Case } from "../../project/case.ts";
import { scenariosIn } from "../../project/discover.ts";
import type { ScenarioFile } from "../../project/kind.ts";
import type { Reporter } from "../../run/events.ts";
import { runSelected } from "../../run/run.ts";
import { runners } from "../../run/runner.ts";
import type { Selection } from "../../run/select/select.ts";
import type { SessionOptions } from "../../run/session.ts";
import { groupBy } from "../../support/group-by.ts";
import { splitCommand } from "../../support/shell-words.ts";
import { checkOutputFiles, type ProjectSource } from "../output-files.ts";
import { chooseCases, kindOf, projectOf, testFilesOf, withoutUnneeded } from "./choose.ts";
import { isSet, modeOf, Refusal, type ScriptOptions, targetsOf } from "./options.ts";
import { OutputFolder } from "./output-folder.ts";
import { writeProperties } from "./properties.ts";
import { Recorder } from "./recorder.ts";
import { refuseSharedBaselines } from "./shared-baselines.ts";

export interface ScriptRequest {
  options: ScriptOptions;
  /** Its names are the script's arguments. */
  selection: Selection;
  run: SessionOptions;
  openReporter: (source: ProjectSource, readSides: SidesReader) => Promise<Reporter>;
}

/** Returns the script's exit code. */
export async function standIn({ options, selection, run, openReporter }: ScriptRequest): Promise<number> {
  const mode = modeOf(options);
  const targets = targetsOf(selection.names ?? [], mode);
  const [project, suite] = projectOf(options, installationFrom(options));
  const files = testFilesOf(targets, suite, kindOf(options));
  const folder = new OutputFolder(options["output-dir"]);
  if (mode === "properties") {
    const prefix = options["input-dir"] ? `${options["input-dir"]}/` : "";
    // Since 6.24, CMake looks each test up by its name without a folder.
    const bare = takesJsonTests(suite);
    const nameOf = ({ id, path }: ScenarioFile) => (bare ? id : prefix + stemOf(relative(suite.root, path)));
    writeProperties(files, nameOf, new OutputFolder(options["test-properties"]));
    return 0;
  }

  const scenarios = await scenariosIn(files);
  const cases = chooseCases(scenarios, targets, selection, project);
  if (cases.length === 0)
    console.error(`warning: no ${options.parallel ? "parallel" : "serial"} subtest is selected`);
  if (mode === "extract" && options["file-extract"])
    await checkOutputFiles([resolve(options["output-dir"] ?? "", options["file-extract"])], {
      project,
      scenarios,
    });
  if (mode === "extract") extract(cases, options["file-extract"], folder);
  if (mode === "extract" || cases.length === 0) return 0;

  for (const [scenario, chosen] of groupBy(cases, (testCase) => testCase.scenario)) {
    scenarios.set(scenario, withoutUnneeded(scenarios.get(scenario) ?? [], chosen, scenario.file));
  }
  const baselineGoal = options["baseline-overwrite"] ? "overwrite" : "propose";
  const goal = mode === "run" ? "judge" : baselineGoal;
  if (goal === "overwrite") refuseSharedBaselines(cases, suite);
  const saveOutput = options["save-output"] || isSet("DAKOTA_TEST_SAVE_OUTPUT");
  const recorder = new Recorder({ project, cases, folder, goal, saveOutput });
  runners.register(kindOf(options), async () =>
    dakotaRunner((testCase, workdir) => recorder.saveFiles(testCase, workdir)),
  );
  const report = recorder.before(
    await openReporter({ project, scenarios }, lastRunSides({ project, scenarios })),
  );
  await runSelected({ project, scenarios, cases, filtered: true }, run, report, flagsOf(options));
  return recorder.exitCode;
}

function installationFrom(options: ScriptOptions): Installation {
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

function extract(cases: Case[], name: string | undefined, folder: OutputFolder): void {
  if (name && cases.length > 1)
    throw new Refusal(`--file-extract takes one test file, and ${cases.length} are given`);
  for (const testCase of cases) {
    const subtest = subtestOf(testCase);
    folder.write(
      name || fileNamer(testCase.scenario.path)(inputEndingOf(subtest)),
      Buffer.from(tidyInput(subtest), subtest.file.encoding),
    );
  }
}

/** The flags that a suggested command needs in order to run the same tests again. */
function flagsOf(options: ScriptOptions): string[] {
  const folders = ["baseline-indir", "input-dir", "output-dir", "bin-dir", "bin-ext"] as const;
  const flags = folders.flatMap((name) => (options[name] ? `--${name}=${options[name]}` : []));
  return options.parallel ? ["--parallel", ...flags] : flags;
}
