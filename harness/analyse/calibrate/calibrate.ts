import { summarizeComparison } from "../../compare/index.ts";
import { compareOutput } from "../../judge/compare-output.ts";
import type { Case, Scenario } from "../../project/case.ts";
import { declaredFiles } from "../../project/declared-files.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import { readInputFile } from "../../project/input-file.ts";
import { specOf } from "../../project/outputs.ts";
import type { Selected } from "../../run/select/open.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { NamedResults } from "../evidence/stores.ts";
import { type Examination, examine, type Obstacle } from "./examine.ts";
import type { Policy } from "./noise.ts";
import { type Placed, place, type SubtestAdvice } from "./placement.ts";
import { MUCH_NOISIER, propose } from "./propose.ts";
import { type Subject, subjectsOf } from "./subjects.ts";

export interface CalibrateOptions {
  selected: Selected;
  resultSets: NamedResults[];
  baselines: Baselines;
  policy: Policy;
  trustBaseline?: boolean;
}

/** What the evidence says of one scenario. */
export interface Calibration extends Pick<Placed, "bytes" | "override"> {
  scenario: Scenario;
  /** The scenario as it was read. */
  original: Buffer;
  sections: SubtestAdvice[];
  /** The cases that pass in all the evidence with the proposal, and why the others get none. */
  covered: Pick<Subject, "id" | "testCase">[];
  refused: { id: string; obstacles: Obstacle[] }[];
  warnings: string[];
}

type Examined = Subject & Examination;

export async function calibrate(
  scenario: Scenario,
  cases: Case[],
  job: CalibrateOptions,
): Promise<Calibration> {
  const { selected, policy } = job;
  const everyCase = selected.scenarios.get(scenario) ?? [];
  const original = readInputFile(scenario).bytes;
  const uncalibrated = await place(scenario, [], selected, policy);
  const subjects: Subject[] = [];
  for (const testCase of cases) subjects.push(...(await subjectsOf(testCase, job.resultSets, job.baselines)));
  const hasSeveralOutputs =
    new Set(subjects.flatMap(({ outputs }) => outputs.map(({ output }) => output))).size > 1;
  const examined: Examined[] = [];
  for (const subject of subjects)
    examined.push(
      await examineAll(subject, uncalibrated.withProposal(subject.testCase), hasSeveralOutputs, job),
    );

  const warnings = await staleInputWarnings(subjects, [original, uncalibrated.bytes ?? original]);
  // Each proposal is tried on all the evidence, and made again until all of it passes.
  for (;;) {
    const pool = examined.filter(({ obstacles }) => obstacles.length === 0);
    const sections = sectionsOf(everyCase, pool, uncalibrated, policy);
    const placed = sections.length > 0 ? await place(scenario, sections, selected, policy) : undefined;
    let passed = true;
    for (const subject of pool) {
      const found = await failures(subject, placed?.withProposal(subject.testCase));
      if (found.length === 0) continue;
      passed = false;
      // A nearer tolerance may have overridden the proposed one. Rules win over any tolerance, so the next try uses
      // only rules. A case that fails with those too gets no proposal.
      if (subject.quantities.every(({ ruled }) => ruled)) subject.obstacles.push(...found);
      for (const quantity of subject.quantities) quantity.ruled = true;
    }
    if (!passed) continue;
    const refused = examined
      .filter((subject) => !pool.includes(subject))
      .map(({ id, obstacles }) => ({ id, obstacles }));
    const covered = pool.map(({ id, testCase }) => ({ id, testCase }));
    warnings.push(...unseenCaseWarnings(everyCase, sections, subjects));
    return {
      scenario,
      original,
      sections,
      covered,
      refused,
      warnings,
      bytes: placed?.bytes,
      override: placed?.override,
    };
  }
}

async function examineAll(
  subject: Subject,
  uncalibrated: Case,
  hasSeveralOutputs: boolean,
  job: CalibrateOptions,
): Promise<Examined> {
  const all: Examined = {
    ...subject,
    masks: [],
    chaos: [],
    quantities: [],
    obstacles: [...subject.obstacles],
  };
  for (const evidence of subject.outputs.filter(({ steady }) => !steady)) {
    const options = specOf(uncalibrated, evidence.output, evidence.own).options;
    const output = hasSeveralOutputs ? { output: literalGlob(evidence.output) } : {};
    // An output's own tolerance wins over the scenario's, so only a rule can change it.
    const hasOwnTolerance = options.tolerance !== uncalibrated.outputDefaults.compare.tolerance;
    try {
      const found = await examine(evidence, {
        ...job,
        options,
        current: specOf(subject.testCase, evidence.output, evidence.own).options,
      });
      for (const quantity of found.quantities) {
        all.quantities.push({
          ...quantity,
          scope: { ...output, ...quantity.scope },
          ruled: quantity.ruled || hasOwnTolerance,
        });
      }
      all.masks.push(...found.masks.map((mask) => ({ ...mask, rule: { ...output, ...mask.rule } })));
      all.chaos.push(...found.chaos.map((chaos) => ({ ...chaos, scope: { ...output, ...chaos.scope } })));
      all.obstacles.push(...found.obstacles);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      all.obstacles.push({ kind: "failed", message: error.message });
    }
  }
  return all;
}

/** Subtests share their advice when all were seen, and are about as noisy as each other. */
function sectionsOf(cases: Case[], pool: Examined[], uncalibrated: Placed, policy: Policy): SubtestAdvice[] {
  const adviceFor = (group: Examined[]) =>
    propose(
      group.flatMap(({ quantities }) => quantities),
      group.flatMap(({ masks }) => masks),
      policy,
      group.flatMap(({ chaos }) => chaos),
    );
  const bySubtest = groupBy(pool, ({ testCase }) => testCase.subtest);
  const levels = [...bySubtest.values()].map((group) =>
    group
      .flatMap(({ quantities }) => quantities)
      .reduce((most, { fit }) => Math.max(most, fit?.looseness ?? 0), Number.EPSILON * policy.margin),
  );
  const alike =
    cases.every(({ subtest }) => bySubtest.has(subtest)) &&
    Math.max(...levels) <= MUCH_NOISIER * Math.min(...levels) &&
    new Set(
      pool.map(({ testCase }) =>
        JSON.stringify(uncalibrated.withProposal(testCase).outputDefaults.compare.tolerance),
      ),
    ).size === 1;
  const sections = alike
    ? [{ advice: adviceFor(pool) }]
    : [...bySubtest].map(([subtest, group]) => ({ subtest, advice: adviceFor(group) }));
  return sections.filter(({ advice }) => advice.length > 0);
}

/** A header cannot single out a point of a matrix, so its settings reach cases that gave no evidence. */
function unseenCaseWarnings(cases: Case[], sections: SubtestAdvice[], subjects: Subject[]): string[] {
  const seen = new Set(subjects.map(({ testCase }) => testCase.id));
  const reached = ({ subtest }: Case) =>
    sections.some((section) => section.subtest === undefined || section.subtest === subtest);
  const [first, ...rest] = cases.filter((testCase) => reached(testCase) && !seen.has(testCase.id));
  const more = rest.length > 0 ? ` and ${rest.length} more` : "";
  return first ? [`the proposal also applies to ${first.id}${more}, for which there is no evidence`] : [];
}

async function failures({ outputs, testCase }: Subject, settled = testCase): Promise<Obstacle[]> {
  for (const { output, own, baseline, samples } of outputs.filter(({ steady }) => !steady)) {
    for (const { source, from } of samples) {
      const spec = specOf(settled, output, own);
      const { same, comparison } = await compareOutput(spec, (baseline ?? samples[0]).source, source);
      if (same || !comparison) continue;
      const message = `${output} from ${from} would still differ (${summarizeComparison(comparison)}); a nearer setting may win over the proposal`;
      return [{ kind: "unmet", message }];
    }
  }
  return [];
}

/**
 * Warns of results that came from other inputs, whose differences would be mistaken for noise. It is not an error,
 * because other line ends or paths are enough to change the hash.
 */
async function staleInputWarnings(subjects: Subject[], versions: Buffer[]): Promise<string[]> {
  const stale = new Set<string>();
  for (const { testCase, inputs } of subjects) {
    try {
      const files = declaredFiles(testCase);
      const known = await Promise.all(
        versions.map(async (bytes) => (await fingerprintOfFiles(testCase, bytes, files)).inputs),
      );
      for (const [runName, hash] of inputs) if (hash && !known.includes(hash)) stale.add(runName);
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
    }
  }
  return [...stale].map(
    (runName) => `${runName} ran with another input or command than this project has now`,
  );
}
