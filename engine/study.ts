import { resolve } from "node:path";
import { assemble } from "./assemble.ts";
import type { StudyContext } from "./context.ts";
import { formatPlace } from "./errors.ts";
import { Blocks } from "./input/blocks.ts";
import { Entry } from "./input/entry.ts";
import { parseInput } from "./input/table.ts";
import type { DirectFunction } from "./interfaces/direct/types.ts";
import type { RestartOptions } from "./interfaces/history/restart-options.ts";
import type { MethodResult } from "./methods/index.ts";
import { type PreparedMethod, VERBOSITY } from "./methods/method.ts";
import { Format } from "./output/format.ts";
import { ENVIRONMENT_BLOCK } from "./output/keywords.ts";
import { openResultsFiles } from "./output/results-files.ts";
import { describeCounts, evaluationLog } from "./output/summary.ts";
import { openTabular } from "./output/tabular.ts";
import { activeVariables } from "./problem/problem.ts";
import type { EvaluationCount, Scope } from "./problem/scope.ts";

export interface StudyOptions extends RestartOptions {
  /** The input's name in messages. Unset: `input`. */
  file?: string;
  /** Where relative files are read and written. Unset: the current folder. */
  cwd?: string;
  /** Takes the text that `basecheck study` prints. Unset: nothing is printed. */
  write?: (text: string) => void;
  /** Stops the study, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Direct functions by name, which override built-in ones of the same names. */
  functions?: Readonly<Record<string, DirectFunction>>;
  /** Called after each evaluation. `expected` grows when a method cannot know its needs in advance. */
  onProgress?: (done: number, expected: number) => void;
  /** Called with each point that the method evaluates, in the order of tabular data. */
  onEvaluation?: (variables: readonly number[], responses: readonly number[]) => void;
}

export interface StudyResult {
  /** The labels of all variables, of those that the top method varied, and of the responses. */
  variables: string[];
  activeVariables: string[];
  responses: string[];
  evaluations: EvaluationCount[];
  /** What in the input was accepted but not done as written. */
  notices: string[];
  result: MethodResult;
}

/** Validates an input without running it, and returns its notices. Throws a StudyInputError. */
export function checkStudy(text: string, options: StudyOptions = {}): string[] {
  return prepare(text, options).notices;
}

/** Runs a study written in Dakota's input language. Rejects with a StudyError, and never exits. */
export async function runStudy(text: string, options: StudyOptions = {}): Promise<StudyResult> {
  let running = false;
  const printNotice = (notice: string) => options.write?.(`${notice}\n`);
  const { top, study, notices, close } = prepare(text, options, (notice) => running && printNotice(notice));
  try {
    notices.forEach(printNotice);
    running = true;
    const { problem } = top;
    const output = study.environment.find("results_output");
    const save = output && (await openResultsFiles(output, top, text, study));
    const { summary, ...found } = await execute(top, study, options);
    const results = {
      variables: problem.variables.map(({ label }) => label),
      activeVariables: activeVariables(problem).map(({ label }) => label),
      responses: [...problem.responses.labels],
      notices,
      ...found,
    };
    save?.(results, summary);
    return results;
  } finally {
    await close();
  }
}

function prepare(text: string, options: StudyOptions, onNotice?: (notice: string) => void) {
  const { file = "input", cwd = ".", functions = {}, signal } = options;
  const blocks = new Blocks(parseInput(text, file), file);
  const environment =
    blocks.named("environment")[0] ?? new Entry(ENVIRONMENT_BLOCK, { file, line: 1, column: 1 });
  const notices: string[] = [];
  const cleanUps: (() => void | Promise<void>)[] = [];
  const ending = new AbortController();
  const study: StudyContext = {
    environment,
    cwd: resolve(cwd),
    format: new Format(environment.find("output_precision")?.number || undefined),
    functions,
    restart: options,
    signal: AbortSignal.any(signal ? [signal, ending.signal] : [ending.signal]),
    notice({ place }, remark) {
      const notice = `${formatPlace(place)}: notice: ${remark}`;
      if (notices.includes(notice)) return;
      notices.push(notice);
      onNotice?.(notice);
    },
    onClose: (cleanUp) => cleanUps.unshift(cleanUp),
  };
  for (const entry of blocks.all.flatMap((block) => [...block.walk()])) {
    if (entry.keyword.notice) study.notice(entry, `"${entry.name}" has no effect: ${entry.keyword.notice}`);
  }
  const top = assemble(blocks, study);
  const close = async () => {
    ending.abort();
    for (const cleanUp of cleanUps) await cleanUp();
  };
  return { top, study, notices, close };
}

async function execute(
  top: PreparedMethod,
  study: StudyContext,
  { write = () => {}, onProgress, onEvaluation }: StudyOptions,
) {
  const { entry, problem, method, verbosity } = top;
  const tabular = study.environment.find("tabular_data");
  const recorders = [
    ...(tabular ? [openTabular(tabular, problem, study)] : []),
    ...(verbosity >= VERBOSITY.verbose ? [evaluationLog(problem, study.format, write)] : []),
  ];
  if (onEvaluation)
    recorders.push((rows) => rows.forEach(({ point, values }) => onEvaluation(point, values)));
  let done = 0;
  let expected = 0;
  const scope: Scope = {
    write,
    record: recorders.length > 0 ? (rows) => recorders.forEach((record) => record(rows)) : undefined,
    counts: new Map(),
    progress: { expect: (count) => (expected += count), advance: () => onProgress?.(++done, expected) },
  };
  write(`>>>>> Running ${entry.spelling} iterator.\n\n`);
  const result = await method.run({ problem, scope, signal: study.signal });
  const evaluations = [...scope.counts.values()];
  const summary = describeCounts(evaluations) + method.summary(result);
  write(`\n${summary}\n<<<<< Iterator ${entry.spelling} completed.\n`);
  return { evaluations, result: result as MethodResult, summary };
}
