// Reads one named value at each level of a refinement, and judges the order at which it converges.

import { findNumbers } from "../../compare/index.ts";
import { doubleOf } from "../../compare/numbers/judge.ts";
import type { Case, ConvergenceCheck } from "../../project/case.ts";
import { specOf } from "../../project/outputs.ts";
import { type CaseResult, type Convergence, resultOf } from "../../store/results/result.ts";
import { bytesOf } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { applyExpectedFailure } from "../expected-failures.ts";
import type { JudgeContext } from "../judge.ts";
import type { RunStep } from "../workers/step.ts";
import { JudgingStopped, withinLimits } from "../workers/within-limits.ts";
import { describeOrder, faultOf, tableOf } from "./convergence-report.ts";
import { ordersByRichardson, ordersOfErrors } from "./orders.ts";
import { OtherCase } from "./other-case.ts";

/** Throws a `CaseError` when a level has no result of the context's run. */
export async function judgeConvergence(
  testCase: Case,
  check: ConvergenceCheck,
  context: JudgeContext,
): Promise<CaseResult> {
  const others = check.levels.map((level) => new OtherCase(level.testCase, context));
  const runStep = withinLimits(testCase, context);
  const texts: string[] = [];
  try {
    for (const other of others) texts.push(await valueIn(other, check.value, runStep));
  } catch (error) {
    if (error instanceof JudgingStopped) return { ...resultOf(testCase, "error"), ...error.ending };
    if (error instanceof CaseError) return resultOf(testCase, "error", error.message);
    throw error;
  }

  const values = texts.map(numberIn);
  const convergence = observe(check, texts, values);
  const fault = faultOf(convergence, values);
  const result = resultOf(testCase, fault ? "fail" : "pass", fault ?? describeOrder(convergence));
  return applyExpectedFailure({ ...result, convergence, notes: tableOf(convergence) }, testCase.settings);
}

async function valueIn(other: OtherCase, name: string, runStep: RunStep): Promise<string> {
  const prefix = `${name} = `;
  const found: string[] = [];
  for (const output of other.outputs) {
    const spec = specOf(other.testCase, output);
    if (!spec.values.some((value) => value.name === name)) continue;
    const lines = (await bytesOf(await other.prepared(output, spec, runStep))).toString().split("\n");
    for (const line of lines) if (line.startsWith(prefix)) found.push(line.slice(prefix.length).trim());
  }
  const [text] = found;
  const { id } = other.testCase;
  if (text === undefined) throw new CaseError(`the value ${name} is not found in ${id}`);
  if (found.length > 1)
    throw new CaseError(
      `the value ${name} is found ${found.length} times in ${id}; choose one, as with pick=last`,
    );
  return text;
}

/** NaN unless the whole text is one number. */
function numberIn(text: string): number {
  const [span] = findNumbers(text);
  return span?.start === 0 && span.end === text.length && !span.otherReading
    ? doubleOf(span.value ?? text)
    : Number.NaN;
}

function observe({ levels, ...check }: ConvergenceCheck, texts: string[], values: number[]): Convergence {
  const points = levels.map(({ step }, index) => ({ step, value: values[index] ?? Number.NaN }));
  const observed =
    check.exact === "unknown" ? ordersByRichardson(points) : ordersOfErrors(points, check.exact);
  return {
    ...check,
    levels: levels.map(({ testCase, step }, index) => ({
      level: testCase.params[check.over] ?? "",
      value: texts[index] ?? "",
      step,
      ...observed[index],
    })),
  };
}
