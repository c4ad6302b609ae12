// A thread that does the steps of judging, so that cases use all the cores and a step can be stopped.
import { Cores } from "../../support/threads/cores.ts";
import { serve } from "../../support/threads/serve.ts";
import { nanStep } from "../between/nan-step.ts";
import { checkStep } from "../checks.ts";
import { compareStep } from "../compare-output.ts";
import { remaskStep } from "../extract/old-masks.ts";
import { filterStep } from "../extract/prepare.ts";
import { hashStep } from "../hash-step.ts";
import type { Step } from "./step.ts";
import type { StepCall } from "./within-limits.ts";

const STEPS: Step<unknown, unknown>[] = [checkStep, filterStep, remaskStep, hashStep, compareStep, nanStep];

serve(({ name, input, cores }: StepCall) => {
  const step = STEPS.find((candidate) => candidate.name === name);
  if (!step) throw new Error(`the step "${name}" is not listed`);
  return step.run(input, new Cores(cores));
});
