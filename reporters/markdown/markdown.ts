// A report for a comment on a pull request, or for a job's summary.

import { describeLeftOut } from "../../harness/analyse/left-out.ts";
import { distanceOf, labelOfDistance, worstFirst } from "../../harness/analyse/rank.ts";
import { viewOutputs } from "../../harness/analyse/view/view.ts";
import { describeComparison, withFirstDifferences } from "../../harness/compare/index.ts";
import type { SidesReader } from "../../harness/judge/sides.ts";
import type { Reporter, RunSummary } from "../../harness/run/events.ts";
import type { CaseResult } from "../../harness/store/results/result.ts";
import { clipped, plural } from "../../harness/support/text.ts";
import { inTurns, type ShownCause, shownCauses } from "../causes.ts";
import { describeAny, describeCounts, needingAttention, shorten } from "../describe.ts";
import { harmlessInLogs } from "../logs.ts";
import type { ReportOutput } from "../output.ts";
import { sketchOf } from "./sketch.ts";
import { code, fold } from "./text.ts";

/** GitHub takes 65,536 characters in a comment, and 1 MiB in a step's summary. Some are left for the user's own words. */
const MOST_BYTES = 60_000;
/** Of those, what is kept for naming the cases that are not shown. */
const BYTES_FOR_NAMES = 6000;
const LONGEST_TEXT = 3000;
const LONGEST_LINE = 300;
const MOST_DIFFERENCES = 3;
const MOST_SKETCHED = 10;
/** More would leave no room for the differences themselves. */
const MOST_SKETCHES_OF_A_CASE = 2;
const MOST_OPEN = 3;

export function markdownReporter(output: ReportOutput, readSides?: SidesReader): Reporter {
  return async (event) => {
    if (event.type === "end") output.write(await markdownOf(event.summary, readSides));
  };
}

/** Without `readSides` it has no plots. */
export async function markdownOf(summary: RunSummary, readSides?: SidesReader): Promise<string> {
  const causes = shownCauses(summary);
  const cases = casesToShow(summary, causes);
  const page = new Page();
  const { headline, exitCode } = summary;
  page.add(`### basecheck ${headline ? "drift" : exitCode === 0 ? "passed" : "failed"}`);
  page.add(headline ? `<p>${code(clipped(headline, LONGEST_LINE))}</p>` : describeCounts(summary));
  if (summary.cases.some(({ basis }) => basis?.mode === "against"))
    page.add("Compared with another build, and not with the baselines.");
  const leftOut = describeLeftOut(summary.cases.flatMap(({ outputs }) => outputs));
  if (leftOut) page.add(`Not compared: ${leftOut}.`);
  const missing = remarksOf(summary, causes).filter(({ text }) => !page.add(text));

  let shown = 0;
  for (const result of cases) {
    const sketches = readSides && shown < MOST_SKETCHED ? await sketchesOf(result, readSides) : [];
    if (!page.add(sectionOf(result, summary, sketches, cases.length <= MOST_OPEN))) break;
    shown++;
  }
  const rest = cases.slice(shown);
  const unshown = [
    ...missing.map(({ name }) => name),
    ...(rest.length > 0 ? [plural(rest.length, "more case")] : []),
  ];
  if (unshown.length > 0)
    page.end(`Left out, to fit in a comment: ${unshown.join(", ")}. The HTML report has everything.`);
  if (rest.length > 0) page.end(namesOf(rest));
  return page.text;
}

class Page {
  text = "";

  /** Whether there was room for it. */
  add(block: string): boolean {
    const fits = Buffer.byteLength(this.text + harmlessInLogs(block)) < MOST_BYTES - BYTES_FOR_NAMES;
    if (fits) this.end(block);
    return fits;
  }

  /** Uses the room that `add` leaves. */
  end(block: string): void {
    this.text += `${harmlessInLogs(block)}\n\n`;
  }
}

/** What fails the run as a whole comes first, and no cause has its second case before each has its first. */
function casesToShow(summary: RunSummary, causes: ShownCause[]): CaseResult[] {
  if (summary.headline) return worstFirst(summary.cases, (result) => result);
  const notable = needingAttention(summary);
  const faults = notable.filter(({ scenario, file }) => scenario === "" && file === ".");
  return [...new Set([...faults, ...inTurns(causes), ...worstFirst(notable, (result) => result)])];
}

/** What stands above the cases, each with its name for when it does not fit. */
function remarksOf(
  { warnings, accepted }: RunSummary,
  causes: ShownCause[],
): { name: string; text: string }[] {
  const list = (name: string, lines: string[]) =>
    lines.length > 0 ? { name, text: fold(name, shorten(lines.join("\n"), LONGEST_TEXT)) } : [];
  // A command that is cut short would select other cases.
  const byIds = causes.flatMap(({ title, byIds = "" }) =>
    byIds && byIds.length < LONGEST_TEXT ? `# ${title}\n${byIds}` : [],
  );
  const commands = "the commands by ids, for another checkout";
  return [
    causes.length > 0 ? { name: "the causes", text: tableOf(causes) } : [],
    list(plural(warnings.length, "warning"), warnings),
    list(`${plural(accepted.length, "case")} accepted`, accepted),
    byIds.length > 0
      ? { name: commands, text: fold("The commands by ids, for another checkout", byIds.join("\n")) }
      : [],
  ].flat();
}

function tableOf(causes: ShownCause[]): string {
  const rows = causes.map(({ title, results, example, command }) => {
    const cause = `${code(title)}<br>such as ${code(clipped(example, LONGEST_LINE))}`;
    return `<tr><td align="right">${results.length}</td><td>${cause}</td><td>${code(command)}</td></tr>`;
  });
  return ["<table>", "<tr><th>Cases</th><th>Cause</th><th>To run them</th></tr>", ...rows, "</table>"].join(
    "\n",
  );
}

async function sketchesOf(result: CaseResult, readSides: SidesReader): Promise<string[]> {
  const differing = result.outputs.filter(({ comparison }) => comparison?.worst);
  if (differing.length === 0) return [];
  const views = await viewOutputs(result, readSides, { differences: 1, context: 0, plots: true });
  const sketches = views.flatMap((view) => {
    const [title, ...rows] = sketchOf(view);
    const name = views.length > 1 ? `${view.name}: ` : "";
    return title === undefined ? [] : [[clipped(name + title, LONGEST_LINE), ...rows, ""]];
  });
  return sketches.slice(0, MOST_SKETCHES_OF_A_CASE).flat();
}

function sectionOf(
  result: CaseResult,
  { run, headline }: RunSummary,
  sketches: string[],
  isOpen: boolean,
): string {
  const distance = distanceOf(result);
  const size = distance && labelOfDistance(distance);
  const title = `${result.verdict}: ${code(clipped(result.id, LONGEST_LINE))}${size ? ` ${code(size)}` : ""}`;
  const lines = headline ? movesOf(result) : describeAny(result, run, MOST_DIFFERENCES);
  return fold(title, shorten([...sketches, ...lines].join("\n"), LONGEST_TEXT), isOpen);
}

/** Of a baseline that has moved, also within its tolerance. */
function movesOf({ notes = [], outputs }: CaseResult): string[] {
  const details = outputs.flatMap(({ comparison }) =>
    comparison ? ["", ...describeComparison(withFirstDifferences(comparison, MOST_DIFFERENCES))] : [],
  );
  return [...notes, ...details];
}

function namesOf(results: CaseResult[]): string {
  const lines = results.map(({ verdict, id }) => `${verdict} ${clipped(id, LONGEST_LINE)}`);
  for (let count = Math.min(lines.length, 200); ; count = Math.floor(count * 0.8)) {
    const more = count < lines.length ? [`and ${lines.length - count} more`] : [];
    const text = fold("The cases that are left out", [...lines.slice(0, count), ...more].join("\n"));
    if (Buffer.byteLength(harmlessInLogs(text)) < BYTES_FOR_NAMES - 500) return text;
  }
}
