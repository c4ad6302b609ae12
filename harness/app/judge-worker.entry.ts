// A thread that does the steps of judging, so that cases use all the cores and a step can be stopped.

import { nonFiniteStep } from "../judge/between/non-finite-step.ts";
import { checkStep } from "../judge/checks.ts";
import { compareStep } from "../judge/compare-output.ts";
import { remaskStep } from "../judge/extract/old-masks.ts";
import { filterStep } from "../judge/extract/prepare.ts";
import { hashStep } from "../judge/hash-step.ts";
import type { Step } from "../judge/workers/step.ts";
import type { StepCall } from "../judge/workers/within-limits.ts";
import { verdictStep } from "../kinds/ctest/verdict.ts";
import { Cores } from "../support/threads/cores.ts";
import { serve } from "../support/threads/serve.ts";

const STEPS: Step<unknown, unknown>[] = [
  checkStep,
  filterStep,
  remaskStep,
  hashStep,
  compareStep,
  nonFiniteStep,
  verdictStep,
];

serve(({ name, input, cores }: StepCall) => {
  const step = STEPS.find((candidate) => candidate.name === name);
  if (!step) throw new Error(`the step "${name}" is not listed`);
  return step.run(input, new Cores(cores));
});
