import { stripVTControlCharacters } from "node:util";
import XMLBuilder from "fast-xml-builder";
import type { Reporter, RunInfo } from "../harness/run/events.ts";
import type { CaseResult } from "../harness/store/results/result.ts";
import { VERDICTS } from "../harness/store/results/verdicts.ts";
import { groupBy } from "../harness/support/group-by.ts";
import { casesAndOrphans, describeAny, shorten } from "./describe.ts";
import type { ReportOutput } from "./output.ts";

const LONGEST_TEXT = 16_000;
const LONGEST_MESSAGE = 500;
const FORBIDDEN_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** JUnit XML. `strict` leaves out the `file` and `line` attributes, which the Jenkins schema does not know. */
export function junitReporter(output: ReportOutput, strict = false): Reporter {
  return (event) => {
    if (event.type !== "end") return;
    const { summary } = event;
    const accepted = new Set(summary.accepted);
    const all = casesAndOrphans(summary).map((result) =>
      accepted.has(result.id) ? asAccepted(result) : result,
    );
    const testsuite = [...groupBy(all, ({ suite }) => suite)].map(([name, cases]) => {
      const nameOf = uniqueNames();
      return {
        ...attributes({
          name,
          ...totals(cases),
          skipped: count(cases, "skipped"),
          time: seconds(cases.reduce((sum, { durationMs }) => sum + durationMs, 0)),
          timestamp: summary.run.startedAt.slice(0, 19),
        }),
        testcase: cases.map((result) => testCase(result, nameOf(result.id), summary.run, strict)),
      };
    });
    const top = attributes({ name: "basecheck", ...totals(all), time: seconds(summary.durationMs) });
    const builder = new XMLBuilder({
      ignoreAttributes: false,
      format: true,
      suppressEmptyNode: true,
      suppressBooleanAttributes: false,
    });
    output.write(
      `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites: { ...top, testsuite } })}`,
    );
  };
}

/** What `--update` accepted does not fail the run. */
function asAccepted(result: CaseResult): CaseResult {
  const notes = [...(result.notes ?? []), `was ${result.verdict}, and is accepted as the baseline`];
  return {
    ...result,
    verdict: "pass",
    message: undefined,
    outputs: [],
    tail: undefined,
    stdoutTail: undefined,
    folder: undefined,
    notes,
  };
}

function testCase(result: CaseResult, name: string, run: RunInfo, strict: boolean): object {
  const { verdict, suite, scenario, file, line, durationMs, message = verdict } = result;
  // Jenkins takes what precedes the last dot for a package, so only folders may give dots.
  const classname = [suite, ...scenario.split("/")].filter(Boolean).map((part) => part.replaceAll(".", "_"));
  const head = attributes({
    name,
    classname: classname.join("."),
    time: seconds(durationMs),
    ...(!strict && { file, line }),
  });
  const element = VERDICTS[verdict].junit;
  if (verdict === "pass" && !result.notes && !result.growth)
    return result.cached ? { ...head, "system-out": "The output came from the cache." } : head;
  const text = clean(describeAny(result, run).join("\n"), LONGEST_TEXT);
  if (!element) return { ...head, "system-out": text };
  const reason = attributes({ message: clean(message, LONGEST_MESSAGE), type: verdict });
  return { ...head, [element]: { ...reason, "#text": text } };
}

/** Ids are unique, but two can become one when characters are replaced. */
function uniqueNames(): (id: string) => string {
  const taken = new Set<string>();
  return (id) => {
    const plain = cleanAttribute(id);
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
    taken.add(name);
    return name;
  };
}

function totals(cases: CaseResult[]) {
  return { tests: cases.length, failures: count(cases, "failure"), errors: count(cases, "error") };
}

function count(cases: CaseResult[], element: string): number {
  return cases.filter(({ verdict }) => VERDICTS[verdict].junit === element).length;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function attributes(values: Record<string, string | number>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [`@_${key}`, cleanAttribute(String(value))]),
  );
}

/** A parser turns line ends in an attribute into blanks anyway. */
function cleanAttribute(text: string): string {
  return clean(text, Number.POSITIVE_INFINITY).replace(/[\t\r\n]/g, " ");
}

/** Forbidden characters go last, because stripping and cutting can make new ones. */
function clean(text: string, most: number): string {
  // GitLab and Jenkins take `[[ATTACHMENT|path]]` for an order to publish that file.
  const plain = stripVTControlCharacters(text).replaceAll("[[ATTACHMENT|", "[\u200B[ATTACHMENT|");
  return shorten(plain, most).replace(FORBIDDEN_IN_XML, "\uFFFD");
}
