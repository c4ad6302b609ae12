// Brings every case of a batch to its outcome, in as few processes as that takes.

import { INTERRUPTED } from "../../exec/supervise.ts";
import { type Batch, type CompiledCase, type Launched, testOf } from "./launch.ts";
import { type Outcome, outcomeAlone, outcomesInBatch, reportFinder } from "./proof.ts";

/** Windows allows a command of 32,767 characters, and a name may grow by its escapes. */
const MOST_NAME_CHARACTERS = 15_000;

export interface BatchContext {
  launch(batch: Batch): Promise<Launched>;
  /** Is told of what went wrong with several cases together, and with none of them apart. */
  onFault(message: string): void;
}

export async function runBatch(
  cases: CompiledCase[],
  context: BatchContext,
): Promise<Map<CompiledCase, Outcome>> {
  const [first, ...others] = cases;
  if (!first) return new Map();
  const half = Math.ceil(cases.length / 2);
  const inParts = async (...parts: CompiledCase[][]) => {
    const outcomes = new Map<CompiledCase, Outcome>();
    for (const part of parts) for (const entry of await runBatch(part, context)) outcomes.set(...entry);
    return outcomes;
  };
  const inHalves = () => inParts(cases.slice(0, half), cases.slice(half));
  const length = cases.reduce((sum, testCase) => sum + testOf(testCase).name.length + 3, 0);
  if (others.length > 0 && length > MOST_NAME_CHARACTERS) return inHalves();

  const launched = await context.launch([first, ...others]);
  if (others.length === 0) return new Map([[first, outcomeAlone(first, launched)]]);
  const { ending, report } = launched;
  const settled = outcomesInBatch([first, ...others], launched);
  const open = cases.filter((testCase) => !settled.has(testCase));
  if ("stoppedBy" in ending && ending.stoppedBy === "interrupt") {
    for (const testCase of open) settled.set(testCase, { launched, fault: INTERRUPTED, wasAlone: false });
    return settled;
  }
  if (settled.size > 0) {
    // Those that have run go apart from the rest, so that the next crash does not make them run yet again.
    const find = reportFinder(launched);
    const rest = await inParts(
      open.filter(find),
      open.filter((testCase) => !find(testCase)),
    );
    return new Map([...settled, ...rest]);
  }

  // Nothing tells which case is at fault, so the halves must.
  const outcomes = await inHalves();
  const isFound = [...outcomes.values()].some(({ fault, test }) => fault || !test?.succeeded);
  const wasLimit = "stoppedBy" in ending && ending.stoppedBy !== undefined;
  const wentWrong = !("code" in ending) || ending.code !== 0 || !report.isComplete;
  if (wentWrong && !wasLimit && !isFound) {
    const how = "code" in ending ? `exit code ${ending.code}` : ending.message;
    const which = `${first.id} and ${others.length} more cases of its program`;
    context.onFault(
      `${which} pass apart, but not in one process (${how}); --isolate process keeps them apart`,
    );
  }
  return outcomes;
}
