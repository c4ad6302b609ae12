// What the reporter writes into the page, and the page's script reads.

import type { OutputView } from "../../harness/analyse/view/types.ts";
import type { Convergence } from "../../harness/store/results/result.ts";
import type { Verdict } from "../../harness/store/results/verdicts.ts";

export interface HtmlReport {
  title: string;
  headline: string;
  ok: boolean;
  /** In ISO 8601. */
  startedAt: string;
  durationMs: number;
  variant?: string;
  warnings: string[];
  /** Worst first. */
  cases: ListEntry[];
  causes: CauseEntry[];
}

/** The failures that have one cause. */
export interface CauseEntry {
  title: string;
  total: number;
  example: string;
  command: string;
  byIds?: string;
}

/** What the list shows and searches. */
export interface ListEntry {
  id: string;
  verdict: Verdict;
  /** The run made its result the baseline. */
  accepted?: boolean;
  suite: string;
  tags: string[];
  message?: string;
  /** The index of its failure's cause. */
  causeIndex?: number;
  /** The share of its tolerance that it uses. */
  share?: number;
  /** That share for people, such as `340×`. */
  size?: string;
  /** What no tolerance could cover, such as `text`. */
  cause?: string;
}

/** One for each entry, read only when the case is opened. */
export interface CaseDetail {
  place: string;
  durationMs: number;
  /** Its CPU time and memory, in words. */
  usage?: string;
  /** What the outputs do not tell. */
  message?: string;
  outputs: OutputDetail[];
  convergence?: Convergence;
  tails: { title: string; text: string }[];
  /** A heading, and a line for each level of `convergence`. */
  levelTable?: string[];
  commands: string[];
}

export interface OutputDetail extends Omit<OutputView, "plottedRows"> {
  /** The `plottedRows` as JSON, deflated and in Base64: they are many, and few are ever looked at. */
  packedRows?: string;
}
