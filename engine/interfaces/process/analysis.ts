import { reasonOf, StudyRunError } from "../../errors.ts";
import type { Entry } from "../../input/entry.ts";
import { readText } from "../../input/text.ts";
import { addResponses, type Evaluation, type InterfaceSetup, type Response } from "../interface.ts";
import { formatParameters } from "../protocol/parameters.ts";
import { parseResults, type Results, ResultsFileError } from "../protocol/results.ts";
import type { Failure, Task } from "../schedule.ts";
import { awaitResults } from "./late-results.ts";
import { describeStatus, isCrash, type Launcher } from "./launcher.ts";
import type { FileLayout } from "./layout.ts";
import type { DriverPlan, DriverStep } from "./plan.ts";
import { describeExpectedResults, parametersOf } from "./request.ts";
import { Workspace } from "./workspace.ts";

/** What the analyses of one interface share. `entry` is its `fork` or `system`. */
export interface AnalysisSetup extends InterfaceSetup {
  entry: Entry;
  plan: DriverPlan;
  layout: FileLayout;
  launcher: Launcher;
}

/** The task for one evaluation or batch: write the parameters, run the programs, and read the results. */
export function analysisTask(
  analysisSetup: AnalysisSetup,
  evaluations: readonly Evaluation[],
  batch: number | undefined,
): Task {
  const { study, block, entry, plan, layout, launcher } = analysisSetup;
  const asked = evaluations.map((evaluation) => parametersOf(evaluation, batch, analysisSetup));
  const analysisConcurrency = block.find("asynchronous")?.find("analysis_concurrency")?.number ?? 1;
  let workspace: Workspace;
  let ready = false;
  /** The steps that exited with another code than 0. As in Dakota, their results still count. */
  let badExits: string[] = [];

  function fail(fault: string, index?: number): never {
    const [first, last] = [evaluations[index ?? 0]?.id, evaluations.at(index ?? -1)?.id];
    const which = first === last ? `evaluation ${first}` : `evaluations ${first} to ${last}`;
    const because = badExits.map((badExit) => ` (${badExit})`).join("");
    throw new StudyRunError(`${which}${batch ? ` (batch ${batch})` : ""}: ${fault}${because}`);
  }

  function withFiles(action: () => void): void {
    try {
      action();
    } catch (error) {
      const { path, dest = path } = error as { path?: string; dest?: string };
      fail(dest ? `cannot write ${workspace?.show(dest) ?? dest}: ${reasonOf(error)}` : reasonOf(error));
    }
  }

  function textFor({ components }: DriverStep): string {
    const dialect = entry.has("aprepro") ? "aprepro" : "standard";
    return asked.map((parameters) => formatParameters({ ...parameters, components }, dialect)).join("");
  }

  async function run(steps: Iterable<DriverStep>): Promise<void> {
    const { work, files: shared, pendingFile } = workspace.paths;
    const folders = { work, studyFolder: layout.studyFolder };
    for (const step of steps) {
      const { command } = step;
      study.signal.throwIfAborted();
      const status = await launcher
        .run({ command, folders, files: workspace.filesOf(step), shared, pendingFile })
        .catch((error: unknown) => fail(`cannot run "${command.text}": ${reasonOf(error)}`));
      if (status === 0) continue;
      const badExit = `"${command.text}" ${describeStatus(status)}`;
      if (isCrash(status, command)) fail(badExit);
      badExits.push(badExit);
    }
  }

  async function runTogether(steps: readonly DriverStep[]): Promise<void> {
    const queue = steps.values();
    const ends = await Promise.allSettled(steps.slice(0, analysisConcurrency).map(() => run(queue)));
    for (const end of ends) if (end.status === "rejected") throw end.reason;
  }

  function read(step: DriverStep): (Results | Failure)[] {
    const name = workspace.filesOf(step).results;
    try {
      return parseResults(readText(workspace.pathOf(name)), asked, entry.has("labeled")).map((results) =>
        results === "fail"
          ? { failure: `"${step.command.text}" reported "fail" in "${workspace.show(name)}"` }
          : results,
      );
    } catch (error) {
      const file = workspace.show(name);
      if (error instanceof ResultsFileError)
        fail(`${file}${error.line ? `:${error.line}` : ""}: ${error.message}`, error.index);
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") fail(`cannot read ${file}: ${reasonOf(error)}`);
      fail(
        `"${step.command.text}" wrote no results file "${file}"; expected ${describeExpectedResults(evaluations)}`,
      );
    }
  }

  function awaitLate(step: DriverStep): Promise<void> {
    const name = workspace.filesOf(step).results;
    const onLongWait = (): void =>
      study.notice(
        entry,
        `evaluation ${evaluations[0]?.id}: "${step.command.text}" has exited; still waiting for "${workspace.show(name)}"`,
      );
    return awaitResults(workspace.pathOf(name), () => read(step), onLongWait, study.signal);
  }

  function combine(parts: (Results | Failure)[]): Response | Failure {
    const responses: Response[] = [];
    for (const part of parts) {
      if ("failure" in part) return part;
      responses.push({ values: part.values.map((value) => value ?? Number.NaN), gradients: part.gradients });
      if (!part.misplaced) continue;
      const { label, expected } = part.misplaced;
      study.notice(
        entry,
        `the value labelled "${label}" was taken for "${expected}": results are read in order`,
      );
    }
    for (const badExit of badExits) study.notice(entry, `${badExit}, and its results were used`);
    return responses.reduce(addResponses);
  }

  function prepare(): void {
    // A retry must not find the results that failed.
    const keepResults = !workspace && (layout.allTemporary || entry.has("allow_existing_results"));
    workspace ??= new Workspace(layout, plan, batch ?? (evaluations[0] as Evaluation).id);
    workspace.prepare(textFor, keepResults);
  }

  return {
    prepareAhead() {
      if (!layout.allTemporary) return;
      try {
        layout.removeDiscarded();
        prepare();
        ready = true;
      } catch {
        // `attempt` prepares again and reports the error then, so that errors keep the order of the evaluations.
      }
    },
    async attempt() {
      badExits = [];
      if (!ready) withFiles(prepare);
      ready = false;
      for (const stage of plan.stages) {
        await (stage.length > 1 && analysisConcurrency > 1 ? runTogether(stage) : run(stage));
      }
      // A driver that was interrupted may have left half a result.
      study.signal.throwIfAborted();
      if (entry.name === "system" && block.has("asynchronous") && badExits.length === 0) {
        for (const step of plan.resultWriters) await awaitLate(step);
      }
      const pending = workspace.consumePendingFile();
      const answers = plan.resultWriters.map(read);
      return evaluations.map((_, i) => ({
        ...combine(answers.map((answer) => answer[i] as Results | Failure)),
        pending,
      }));
    },
    finish: () => withFiles(() => workspace.finish()),
  };
}
