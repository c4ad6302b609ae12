// Where a proposal goes: into the scenario's header, or into the config for scenarios that cannot have one.

import { describeRule, type Tolerance } from "../../compare/index.ts";
import { parseHeader } from "../../kinds/input/header.ts";
import type { Case, Scenario } from "../../project/case.ts";
import type { Layer } from "../../project/config/settings.ts";
import { rediscover } from "../../project/discover.ts";
import { readInputFile } from "../../project/input-file.ts";
import type { Selected } from "../../run/select/open.ts";
import { literalGlob } from "../../support/find-files.ts";
import { decodeText } from "../../support/text.ts";
import { blockOf, withBlock } from "./block.ts";
import type { Policy } from "./noise.ts";
import type { Advice } from "./propose.ts";

/** The advice for one subtest, or for the whole scenario. */
export interface SubtestAdvice {
  subtest?: string;
  advice: Advice[];
}

export interface Placed {
  /** Each case as it is with the proposal in place. */
  withProposal: (testCase: Case) => Case;
  /** The scenario with the new header, or else the entry for its suite's `overrides`. */
  bytes?: Buffer;
  override?: Layer & { match: string };
}

const LIMITS = ["rel", "abs", "ulp", "digits", "absOfMax"] as const;

function takesHeader(scenario: Scenario, { scenarios }: Selected): boolean {
  // If several suites run the file, a header would change the tolerance in all of them.
  const shared = [...scenarios.keys()].some((other) => other !== scenario && other.path === scenario.path);
  if (scenario.naming?.isPacked) return false;
  return Boolean(scenario.takesHeader) && !shared && readInputFile(scenario).lines.length > 0;
}

/** With no sections, this is the scenario as it was before any calibration. */
export async function place(
  scenario: Scenario,
  sections: SubtestAdvice[],
  selected: Selected,
  policy: Policy,
): Promise<Placed> {
  const { comment } = scenario.suite;
  if (!comment || !takesHeader(scenario, selected)) {
    if (sections.length === 0) return { withProposal: (testCase) => testCase };
    const layer = layerOf(sections);
    const withProposal = caseReplacer(await rediscover(scenario, selected.project, { layer }));
    return { withProposal, override: { match: literalGlob(scenario.id), ...layer } };
  }
  const input = readInputFile(scenario);
  const lines = sections.flatMap((section) => headerLines(section, ownTolerance(scenario, comment, section)));
  const block = sections.length === 0 ? [] : merged(blockOf(input.bytes, comment), lines, sections);
  const bytes = withBlock(input.bytes, comment, block, `, margin ${policy.margin}`);
  if (bytes.equals(input.bytes)) return { bytes, withProposal: (testCase) => testCase };
  return { bytes, withProposal: caseReplacer(await rediscover(scenario, selected.project, { bytes })) };
}

/**
 * The new block. It keeps the old one's lines for other subtests, and its masks, because a coarse timing may happen to
 * be equal in all of this calibration's runs.
 */
function merged(old: string[], lines: string[], sections: SubtestAdvice[]): string[] {
  const isMask = (line: string) => line.endsWith(" ignore");
  const isReplaced = (line: string) =>
    sections.some(({ subtest }) => subtest === undefined || line.startsWith(`${subtest}: `));
  const masks = old.filter((line) => isMask(line) && !lines.includes(line));
  const block = [...old.filter((line) => !isMask(line) && !isReplaced(line)), ...lines, ...masks];
  return block.length === old.length && block.every((line) => old.includes(line)) ? old : block;
}

function caseReplacer(cases: Case[]): Placed["withProposal"] {
  const byName = new Map(cases.map((testCase) => [testCase.name, testCase]));
  return (testCase) => byName.get(testCase.name) ?? testCase;
}

function ownTolerance(scenario: Scenario, comment: string, { subtest }: SubtestAdvice): Tolerance {
  const text = decodeText(withBlock(readInputFile(scenario).bytes, comment, []));
  const header = parseHeader(text.split(/\r\n?|\n/), comment, scenario.file);
  return (subtest === undefined ? header : header.subtests.get(subtest))?.layer.tolerance ?? {};
}

/** What follows `#@`. The parts of a header's tolerance add up, so the limits in `own` are switched off. */
export function headerLines({ subtest, advice }: SubtestAdvice, own: Tolerance = {}): string[] {
  const off = Object.fromEntries(LIMITS.filter((limit) => own[limit]).map((limit) => [limit, 0]));
  const anyLimit = own.allLimits ? " allLimits=false" : "";
  return advice.map(({ kind, setting }) => {
    const words =
      kind === "tolerance"
        ? describeRule({ ...off, ...setting }) + anyLimit
        : `rule ${describeRule(setting)}`;
    return subtest === undefined ? words : `${subtest}: ${words}`;
  });
}

function layerOf(sections: SubtestAdvice[]): Layer {
  const settingsOf = ({ advice }: SubtestAdvice): Layer => {
    const tolerance = advice.find(({ kind }) => kind === "tolerance")?.setting;
    const rules = advice.filter(({ kind }) => kind !== "tolerance").map(({ setting }) => setting);
    return { ...(tolerance && { tolerance }), ...(rules.length > 0 && { rules }) };
  };
  const whole = sections.find(({ subtest }) => subtest === undefined);
  return whole
    ? settingsOf(whole)
    : { subtests: Object.fromEntries(sections.map((section) => [section.subtest, settingsOf(section)])) };
}
