import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import { rough } from "../evidence/describe.ts";
import type { Calibration } from "./calibrate.ts";
import { describeExample, type Obstacle } from "./examine.ts";
import type { Policy } from "./noise.ts";
import { headerLines } from "./placement.ts";
import type { Advice } from "./propose.ts";
import type { Writing } from "./write.ts";

/** The outcome of `calibrate` as plain data. docs/json.md gives its fields. */
export interface CalibrationReport extends Policy {
  evidence: string[];
  scenarios: ScenarioReport[];
}

interface ScenarioReport extends Pick<Calibration, "refused" | "warnings" | "override"> {
  id: string;
  file: string;
  suite: string;
  covered: string[];
  advice: (Advice & { subtest?: string; line: string })[];
  write?: Writing;
}

const MOST_LINES_A_CASE = 2;
const MOST_COMMON = 5;

const REASONS: Record<Obstacle["kind"], string> = {
  changed: "the results are far closer to each other than to the baseline",
  noisy: "too noisy for an honest tolerance",
  text: "more than numbers differ",
  failed: "it did not end cleanly",
  unmet: "the proposal does not pass the evidence",
};

const REMEDIES: Partial<Record<Obstacle["kind"], string>> = {
  changed:
    'Results that differ only from the baseline show a change, not noise: see "basecheck review". If the baseline is right and from another machine or build, add --trust-baseline.',
  noisy:
    'For what is too noisy: fix a seed, converge further, print more digits, "ignore" it by a rule, or give that build baselines of its own with --variant.',
  text: "For text that varies: drop or mask it with a filter.",
};

export function scenarioReportOf(calibration: Calibration, write?: Writing): ScenarioReport {
  const { scenario, sections, covered, refused, warnings, override } = calibration;
  const prefix = override ? "" : `${scenario.suite.comment}@ `;
  const advice = sections.flatMap((section) => {
    const lines = headerLines(section);
    return section.advice.map((piece, at) => ({
      ...piece,
      subtest: section.subtest,
      line: prefix + lines[at],
    }));
  });
  const { id, file, suite } = scenario;
  return {
    id,
    file,
    suite: suite.name,
    covered: covered.map((subject) => subject.id),
    advice,
    override,
    refused,
    warnings,
    write,
  };
}

/** The report without what only its text needs. */
export function publicFieldsOf(report: CalibrationReport): CalibrationReport {
  const publicRefusal = ({ id, obstacles }: ScenarioReport["refused"][number]) => ({
    id,
    obstacles: obstacles.map(({ lines, ...obstacle }) => obstacle),
  });
  const scenarios = report.scenarios.map((scenario) => ({
    ...scenario,
    refused: scenario.refused.map(publicRefusal),
  }));
  return { ...report, scenarios };
}

export function describeReport({ evidence, margin, scenarios }: CalibrationReport): string[] {
  const lines = [`Evidence: ${evidence.join(", ")}. Margin: at least ${margin} times the noise seen.`];
  for (const scenario of scenarios) {
    const body = [
      ...scenario.advice.flatMap(describeAdvice),
      ...describeWriting(scenario),
      ...scenario.refused.flatMap(describeRefusal),
    ];
    body.push(...scenario.warnings.map((warning) => `warning: ${warning}`));
    if (body.length > 0)
      lines.push("", `${scenario.id}  ${scenario.file}`, ...body.map((line) => `  ${line}`));
  }
  for (const [suite, ofSuite] of groupBy(
    scenarios.filter(({ override }) => override),
    (scenario) => scenario.suite,
  )) {
    lines.push("", `These take no header. Paste this at the end of the "overrides" of suite "${suite}":`);
    lines.push(
      ...ofSuite.map(
        ({ override }, at) => `  ${JSON.stringify(override)}${at < ofSuite.length - 1 ? "," : ""}`,
      ),
    );
  }
  return [
    ...lines,
    "",
    ...describeCommonObstacles(scenarios.flatMap(({ refused }) => refused)),
    ...describeEnd(scenarios),
  ];
}

function describeAdvice(advice: ScenarioReport["advice"][number]): string[] {
  if (advice.kind === "statistics") {
    const { rows, mean, spread } = advice.scatter;
    return [
      advice.line,
      `    the runs part after ${advice.together}; the later rows are checked only by mean and spread, which loosens the check`,
      `    in ${rows} rows, means moved by up to ${rough(mean)} standard deviations, and spreads by a factor of ${rough(spread)}`,
    ];
  }
  if (!("seen" in advice))
    return [advice.line, `    masks a ${advice.kind}: ${advice.base} against ${advice.tst}`];
  const { abs, worst, swamped, loosens } = advice.seen;
  const notes = [
    loosens && "this loosens the check",
    advice.setting.rel === undefined && `largest abs error ${rough(abs)}`,
    swamped && "values below abs are checked only for being small",
  ].filter(Boolean);
  const seen = [worst && `noise at ${describeExample(worst)}`, notes.join("; ")].filter(Boolean);
  return [advice.line, ...seen.map((line) => `    ${line}`)];
}

function describeWriting({ write }: ScenarioReport): string[] {
  if (!write) return [];
  if (write.outcome === "refused") return [`not written: ${write.reason}`];
  return [write.outcome === "written" ? "written to the header" : "the header has this already"];
}

function describeRefusal({ id, obstacles }: ScenarioReport["refused"][number]): string[] {
  return [...groupBy(obstacles, ({ kind }) => kind)].flatMap(([kind, found]) => {
    const byLine = [...groupBy(found, ({ worst, message }) => worst?.place ?? message).values()];
    const shown = byLine
      .slice(0, MOST_LINES_A_CASE)
      .flatMap(([first]) => [first?.message, first?.worst && `  ${first.worst.context}`]);
    if (byLine.length > MOST_LINES_A_CASE)
      shown.push(`... and ${plural(byLine.length - MOST_LINES_A_CASE, "more line")}`);
    return [
      `no proposal for ${id}: ${REASONS[kind]}`,
      ...shown.flatMap((line) => (line ? `    ${line}` : [])),
    ];
  });
}

/** One quantity, such as a count of iterations, often holds back many cases, and one rule can settle them all. */
function describeCommonObstacles(refused: ScenarioReport["refused"]): string[] {
  const groupOf = ({ lines, quantity, kind }: Obstacle) => lines ?? quantity ?? kind;
  const occurrences = refused.flatMap(({ obstacles }) => {
    const groups = new Set(obstacles.map(groupOf));
    const named = new Set(obstacles.filter(({ quantity }) => quantity).map(groupOf));
    return [...named].map((name) => ({ name, alone: groups.size === 1 }));
  });
  const common = [...groupBy(occurrences, ({ name }) => name)]
    .filter(([, cases]) => cases.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(
      ([name, cases]) =>
        `  in ${cases.length} cases, alone in ${cases.filter(({ alone }) => alone).length}: ${name}`,
    );
  return common.length === 0 ? [] : ["In the way most often:", ...common.slice(0, MOST_COMMON), ""];
}

function describeEnd(scenarios: ScenarioReport[]): string[] {
  const advised = scenarios.filter(({ advice }) => advice.length > 0);
  const refused = scenarios.flatMap((scenario) => scenario.refused);
  const steady = scenarios.filter(
    (scenario) => scenario.advice.length + scenario.refused.length === 0 && scenario.covered.length > 0,
  );
  const counts = [
    `${plural(advised.length, "scenario")} with a proposal that passes all the evidence`,
    steady.length > 0 && `${steady.length} with no noise to cover, left as they are`,
    refused.length > 0 && `${plural(refused.length, "case")} refused`,
  ];
  const kinds = new Set(refused.flatMap(({ obstacles }) => obstacles.map(({ kind }) => kind)));
  const pending = advised.some(({ override, write }) => !override && !write);
  return [
    `${counts.filter(Boolean).join("; ")}.`,
    ...[...kinds].flatMap((kind) => REMEDIES[kind] ?? []),
    ...(pending ? ["Add --write to put the proposals into the headers."] : []),
  ];
}
