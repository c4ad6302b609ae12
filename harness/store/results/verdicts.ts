interface Meaning {
  /** Whether it makes the run fail. */
  fails: boolean;
  /** The element that stands for it in JUnit XML. */
  junit?: "failure" | "error" | "skipped";
}

const TABLE = {
  pass: { fails: false },
  flaky: { fails: false },
  xfail: { fails: false, junit: "skipped" },
  skip: { fails: false, junit: "skipped" },
  new: { fails: true, junit: "failure" },
  diff: { fails: true, junit: "failure" },
  fail: { fails: true, junit: "failure" },
  xpass: { fails: true, junit: "failure" },
  error: { fails: true, junit: "error" },
  crash: { fails: true, junit: "error" },
  timeout: { fails: true, junit: "error" },
  notrun: { fails: true, junit: "error" },
} satisfies Record<string, Meaning>;

export type Verdict = keyof typeof TABLE;

/** The one table behind summaries, reports and the exit code, in the order that summaries list. */
export const VERDICTS: Record<Verdict, Meaning> = TABLE;

export type Counts = Record<Verdict, number>;

export function countVerdicts(results: { verdict: Verdict }[]): Counts {
  const counts = Object.fromEntries(Object.keys(VERDICTS).map((verdict) => [verdict, 0])) as Counts;
  for (const { verdict } of results) counts[verdict]++;
  return counts;
}

/** Whether the case ran to a clean end with output that `accept` can take. */
export function isAcceptable(verdict: Verdict): boolean {
  return verdict === "diff" || verdict === "new";
}
