import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { runCommand } from "../../exec/adapters/command.ts";
import { baseEnvironment } from "../../exec/environment.ts";
import { supervise } from "../../exec/supervise.ts";
import { tailOf } from "../../exec/tail.ts";
import { applyExpectedFailure } from "../../judge/expected-failures.ts";
import { basisOf, type Judgement } from "../../judge/judge.ts";
import { exceededLimit, limitsOf } from "../../judge/limits.ts";
import { JudgingStopped, withinLimits } from "../../judge/workers/within-limits.ts";
import type { Case } from "../../project/case.ts";
import type { Runner, RunnerFactory } from "../../run/runner.ts";
import type { Session } from "../../run/session.ts";
import { supervisionOf, wrapperOf } from "../../run/supervision.ts";
import { type CaseResult, resultOf } from "../../store/results/result.ts";
import { ownerOf } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { fillEach } from "../../support/placeholders.ts";
import type { TestDetails } from "./cases.ts";
import { environmentOf } from "./environment.ts";
import { fingerprintOfTest } from "./kind.ts";
import { listTests } from "./listing.ts";
import { type Outcome, verdictStep } from "./verdict.ts";

type TestCase = Case<TestDetails> & { details: TestDetails };
type Run = Outcome & Partial<CaseResult> & { output?: Content };

export const ctestRunner: RunnerFactory = {
  checkEngine() {},
  open: (session) => new TestRunner(session),
};

class TestRunner implements Runner {
  /** The ids of the tests whose last attempt did not succeed. */
  readonly #failed = new Set<string>();

  constructor(private readonly session: Session) {}

  async run(testCase: TestCase): Promise<Judgement> {
    const { results, baselines } = this.session;
    const { id, details, settings } = testCase;
    this.#failed.add(id);
    const { output, ...outcome } = await this.#runTest(testCase);
    if (!VERDICTS[outcome.verdict].fails) this.#failed.delete(id);

    const place = details.place && { file: results.shown(details.place.path), line: details.place.line };
    const basis = basisOf(fingerprintOfTest(testCase), baselines);
    const result = applyExpectedFailure(
      { ...resultOf(testCase, outcome.verdict), ...place, ...outcome, basis },
      settings,
    );
    if (!output) return { results: [result], files: new Map() };
    const stored = results.pathOf(ownerOf(testCase), "stdout");
    const text = VERDICTS[result.verdict].fails && tailOf(output);
    if (text) result.tail = { stream: "stdout", text, file: results.shown(stored) };
    return { results: [result], files: new Map([[stored, output]]) };
  }

  async #runTest(testCase: TestCase): Promise<Run> {
    const { details, scenario } = testCase;
    const { properties, setups, unknown } = details;
    if (unknown.length > 0)
      throw new CaseError(`basecheck does not support ${unknown.join(" or ")}, which may change the verdict`);
    const failedSetup = setups.find((id) => this.#failed.has(id));
    if (failedSetup) return { verdict: "notrun", message: `its fixture's set-up ${failedSetup} failed` };
    const workdir = resolve(dirname(scenario.path), properties.WORKING_DIRECTORY ?? "");
    if (!existsSync(workdir))
      return { verdict: "notrun", message: `its WORKING_DIRECTORY ${workdir} does not exist` };
    const absent = properties.REQUIRED_FILES.find((file) => !existsSync(resolve(workdir, file)));
    if (absent !== undefined)
      return { verdict: "notrun", message: `its required file ${absent} does not exist` };
    // An earlier test may have built the program.
    const command =
      details.command ?? (await listTests(scenario)).find(({ name }) => name === details.name)?.command;
    if (!command) return { verdict: "notrun", message: "CTest cannot find its program; build it first" };
    return this.#runCommand(command, workdir, testCase);
  }

  async #runCommand(command: string[], workdir: string, testCase: TestCase): Promise<Run> {
    const { settings, details, placeholders } = testCase;
    const { properties } = details;
    const params = { ...placeholders, workdir, slots: String(settings.slots) };
    const wrapper = wrapperOf(testCase, this.session, params);
    const env = environmentOf(properties, { ...baseEnvironment(), ...fillEach(settings.env, params) });
    // A fixture's set-up may start a server for later tests.
    const job = { workdir, params, env, mergeStderr: true, keepChildren: true };

    const started = performance.now();
    const { ending, streams, usage } = await supervise(
      supervisionOf(testCase, this.session),
      (sinks, signal) => runCommand([...wrapper, ...command], { ...job, ...sinks }, signal),
    );
    const run = { output: streams.stdout, durationMs: performance.now() - started, ...usage };
    if ("verdict" in ending) return { ...run, ...ending };
    const outcome = await this.#judge(ending.code, run.output, testCase);
    // After CTest's rules, so that WILL_FAIL does not turn it into a pass.
    const excess =
      outcome.verdict === "pass" && exceededLimit(usage, limitsOf(testCase, this.session.baselines));
    return { ...run, exitCode: ending.code, ...(excess ? { verdict: "fail", message: excess } : outcome) };
  }

  async #judge(code: number, output: Content, testCase: TestCase): Promise<Outcome> {
    const runStep = withinLimits(testCase, this.session);
    try {
      return await runStep(verdictStep, { code, output, properties: testCase.details.properties });
    } catch (error) {
      if (error instanceof JudgingStopped) return error.ending;
      throw error;
    }
  }

  async close(): Promise<void> {}
}
