import { statSync } from "node:fs";
import type { Adapter } from "../../exec/adapters/engine.ts";
import { openAdapter, withProgram } from "../../exec/adapters/open.ts";
import type { JudgeContext, Judgement } from "../../judge/judge.ts";
import { judgeExecution } from "../../judge/judge.ts";
import type { Case } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import { checkIsInput, readInputFile } from "../../project/input-file.ts";
import type { Attempt, Runner, RunnerFactory, RunnerNotes } from "../../run/runner.ts";
import type { Session } from "../../run/session.ts";
import { BaselineGuard } from "../../store/baselines/guard/guard.ts";
import { withBasis } from "./basis.ts";
import { convergenceJudgement, recheckConvergence } from "./convergence.ts";
import type { ExecutionContext } from "./execute.ts";
import { execute } from "./execute.ts";
import { inputFor } from "./prepare-job.ts";
import { recheckOutputs } from "./recheck.ts";

/** How the engine of a kind of input files is started. */
export interface EngineStarter
  extends Pick<RunnerFactory, "checkEngine">,
    Pick<JudgeContext, "ignoresFailedOutput"> {
  openEngine(suite: Suite): OpenEngine;
}

interface OpenEngine {
  adapterFor(testCase: Case): Adapter;
  close(): Promise<void>;
}

/** Gives each case's input to the engine in a folder of its own, and judges what the engine prints and writes. */
export function programRunner(starter: EngineStarter): RunnerFactory {
  const { ignoresFailedOutput } = starter;
  return {
    checkEngine: (suite, cases) => starter.checkEngine(suite, cases),
    open: (session) => new ProgramRunner(starter, { ...session, ignoresFailedOutput }),
    recheck: (testCase, session) =>
      testCase.convergence
        ? recheckConvergence(testCase, testCase.convergence, session)
        : recheckOutputs(testCase, { ...session, ignoresFailedOutput }),
  };
}

export const inputRunner = programRunner({
  // An adapter starts nothing until its first case, and opening it finds a missing engine.
  checkEngine: openAdapter,
  openEngine(suite) {
    const adapter = openAdapter(suite);
    return { adapterFor: () => adapter, close: () => adapter.close() };
  },
});

class ProgramRunner implements Runner {
  readonly #starter: EngineStarter;
  readonly #session: ExecutionContext & JudgeContext;
  readonly #engines = new Map<Suite, OpenEngine>();

  constructor(starter: EngineStarter, session: Session & JudgeContext) {
    this.#starter = starter;
    const { project, scenarios, options, workspace } = session;
    const guard = new BaselineGuard(project, scenarios, options.variant, workspace);
    const history = {
      startNs: statSync(workspace.folder, { bigint: true }).mtimeNs,
      written: new Set<string>(),
    };
    this.#session = { ...session, guard, history };
  }

  async run(testCase: Case, attempt: Attempt): Promise<Judgement> {
    const session = this.#session;
    if (testCase.convergence) return convergenceJudgement(testCase, testCase.convergence, session);
    const inputs = { input: readInputFile(testCase.scenario), files: declaredFiles(testCase) };
    checkIsInput(inputs.input, testCase.scenario.file);
    const fingerprint = await fingerprintOfFiles(testCase, inputs.input.bytes, inputs.files);
    const adapter = this.#engineOf(testCase.scenario.suite).adapterFor(testCase);
    const run = () => execute(testCase, inputs, attempt.makeFolder(), adapter, session);
    const engineInput = () => inputFor(testCase, inputs.input);
    const execution = await (attempt.cache?.through({ testCase, fingerprint, engineInput }, run) ?? run());
    return withBasis(await judgeExecution(testCase, execution, session), fingerprint, session);
  }

  async finish(): Promise<RunnerNotes> {
    return { warnings: await this.#session.guard.finish(), unmatched: [] };
  }

  async close(): Promise<void> {
    await Promise.all([...this.#engines.values()].map((engine) => engine.close()));
  }

  #engineOf(suite: Suite): OpenEngine {
    const engine =
      this.#engines.get(suite) ?? this.#starter.openEngine(withProgram(suite, this.#session.options.program));
    this.#engines.set(suite, engine);
    return engine;
  }
}
