import { requireProgram } from "../../exec/adapters/command.ts";
import type { Suite } from "../../project/config/project.ts";
import type { RunnerFactory } from "../../run/runner.ts";
import { programRunner } from "../input/runner.ts";
import type { AfterRun } from "./adapter.ts";
import { dakotaAdapter } from "./adapter.ts";
import { subtestOf } from "./cases.ts";
import type { Installation } from "./command-line.ts";
import { commandOf, installationOf, programOf, searchPathOf } from "./command-line.ts";

/** Runs Dakota's subtests like other input files. Only the way to start the program differs. */
export function dakotaRunner(afterRun?: AfterRun): RunnerFactory {
  return programRunner({
    checkEngine(suite, cases) {
      const installation = installationNow(suite);
      if (cases.every((testCase) => subtestOf(testCase).options.ExecCmd)) return;
      const [program = ""] = programOf(installation);
      requireProgram(program, installation.folder, suite.places.engine, searchPathOf(installation));
    },
    openEngine: (suite) => ({
      adapterFor: (testCase) => dakotaAdapter(testCase, installationNow(suite), afterRun),
      async close() {},
    }),
    ignoresFailedOutput: true,
  });
}

/** The suite's engine may be another build than the one that its config names. */
function installationNow(suite: Suite): Installation {
  return {
    ...installationOf(suite),
    command: commandOf(suite.engine, suite.projectRoot, suite.places.engine),
  };
}
