import type { CompareSettings } from "../../compare/index.ts";
import { comparableParts, sourceOf } from "../../judge/baselines.ts";
import { rehearseRules } from "../../judge/compare-output.ts";
import { knownFailuresOf } from "../../judge/known/known-failures.ts";
import { type Case, caseId, casesReadBy } from "../../project/case.ts";
import { isStream, specOf } from "../../project/outputs.ts";
import type { Selected } from "../../run/select/open.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import type { Part } from "../../store/baselines/read.ts";
import { ResultStore } from "../../store/results/store.ts";
import { bytesOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText, plural } from "../../support/text.ts";
import { isSelectedPart, recordSettings } from "../evidence/records.ts";
import { FilterCheck, lastRawOutput } from "./filters.ts";
import type { Audit, Finding } from "./findings.ts";
import { guardOf, type UnguardedValues } from "./guard.ts";
import { Slack } from "./slack.ts";
import { TakenOut } from "./taken-out.ts";

/** The settings under which no difference fails the run. */
const EXCUSING_SETTINGS = ["skip", "xfail", "mayfail"] as const;
/** A longer baseline is not read, and counts as not empty. */
const LONGEST_EMPTY_BYTES = 1 << 16;

/** Asks what the cases would notice, from their baselines and the results in `stores`. It runs no engine. */
export async function audit(
  { project, cases }: Selected,
  baselines: Baselines,
  stores: ResultStore[],
  by: number,
): Promise<Audit> {
  const report: Audit = {
    by,
    cases: cases.length,
    values: 0,
    guarded: 0,
    share: null,
    zeros: 0,
    filteredValues: 0,
    maskedValues: 0,
    droppedLines: 0,
    unseenOutputs: 0,
    results: 0,
    findings: [],
  };
  const lastRun = new ResultStore(project);
  const filters = new FilterCheck(lastRun);
  const slack = new Slack(stores, baselines);
  const knownFailures = knownFailuresOf(project, baselines.variant);
  for (const testCase of cases) {
    try {
      const parts = await partsOf(testCase, baselines);
      for (const part of parts) {
        const isKnown = knownFailures.has(caseId(testCase.scenario.id, part.case));
        const excuse = isKnown ? "a known failure" : EXCUSING_SETTINGS.find((key) => testCase.settings[key]);
        await auditPart(testCase, part, recordSettings(testCase, part, stores), excuse, report);
        await auditFiltering(testCase, part, lastRun, report);
        await filters.add(testCase, part.case, part.output, sourceOf(part));
      }
      report.findings.push(...(await emptyBaselines(testCase, parts)));
      if (parts.length === 0 && !testCase.settings.skip && !testCase.scenario.hasSections) {
        for (const { name } of testCase.outputs) await filters.add(testCase, testCase.name, name);
        const about = { file: testCase.scenario.file, case: testCase.id };
        const needsNone = testCase.checkedBy || casesReadBy(testCase).length > 0;
        if (!needsNone) report.findings.push({ kind: "missing", ...about, message: "it has no baseline" });
      }
      await slack.add(testCase);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report.findings.push({
        kind: "missing",
        file: testCase.scenario.file,
        case: testCase.id,
        message: error.message,
      });
    }
  }
  const { values, guarded } = report;
  const findings = [...report.findings, ...filters.findings(), ...slack.findings()];
  return { ...report, share: values > 0 ? guarded / values : null, results: slack.results, findings };
}

/** A baseline as it is compared. A raw one also has what the filters did to it. */
type AuditedPart = Part & { takenOut?: TakenOut };

async function partsOf(testCase: Case, baselines: Baselines): Promise<AuditedPart[]> {
  const { scenario } = testCase;
  const storedNames = async () => [
    ...(await new Baselines().caseNames(scenario)),
    ...(await baselines.caseNames(scenario)),
  ];
  const names = scenario.hasSections
    ? (await storedNames()).filter((name) => isSelectedPart(testCase, name))
    : [testCase.name];
  const parts: AuditedPart[] = [];
  for (const name of new Set(names)) {
    const asStored = await baselines.of(testCase, name, []);
    for (const [output, part] of await comparableParts(asStored, testCase)) {
      const whole = part.raw && asStored.get(output);
      const spec = specOf(testCase, output);
      const takenOut = whole?.content && (await TakenOut.of(spec, whole.content, scenario.suite.projectRoot));
      parts.push({ ...part, takenOut, line: whole?.line ?? part.line });
    }
  }
  return parts;
}

async function auditPart(
  testCase: Case,
  part: AuditedPart,
  own: CompareSettings | undefined,
  excuse: string | undefined,
  report: Audit,
): Promise<void> {
  const { file, output } = part;
  const about = { file, case: caseId(testCase.scenario.id, part.case), output };
  const spec = specOf(testCase, output, own);
  if (spec.compareWith || (testCase.scenario.hasSections && !own)) {
    const message = spec.compareWith
      ? `another program compares ${output}`
      : `the settings of ${output} are known only after a run`;
    report.findings.push({ kind: "unjudged", ...about, message });
    return;
  }
  await rehearseRules(spec, sourceOf(part));
  const { guarded, zeros, unguarded, nonfinite, isBinary, unreadable } = await guardOf(
    sourceOf(part),
    spec.options,
    report.by,
    excuse,
  );
  if (unreadable !== undefined) {
    const message = `only the very bytes of ${output} can pass: ${unreadable}`;
    report.findings.push({ kind: "missing", ...about, message });
    return;
  }
  if (isBinary) {
    const message = `${output} is binary: any changed byte fails, but its values are not counted`;
    report.findings.push({ kind: "unjudged", ...about, message });
  }
  report.guarded += guarded;
  report.zeros += zeros;
  report.values += guarded;
  for (const group of unguarded) addUnguarded(group, about, report);
  const { count, first } = nonfinite;
  if (!first) return;
  const example = `${first.place} is ${first.value}${count > 1 ? `, the first of ${count}` : ""}`;
  report.findings.push({
    kind: "nonfinite",
    ...about,
    line: first.line || undefined,
    message: example,
    count,
  });
}

function addUnguarded(
  group: UnguardedValues,
  about: Pick<Finding, "file" | "case" | "output">,
  report: Audit,
): void {
  const message = `${plural(group.count, "value")} unguarded by ${group.blame}`;
  report.values += group.count;
  report.findings.push({
    kind: "unguarded",
    ...about,
    line: group.examples[0]?.line || undefined,
    message,
    ...group,
  });
}

/** Counts what filters and `values` take out of the last run's raw output, or else of a raw baseline. */
async function auditFiltering(
  testCase: Case,
  part: AuditedPart,
  lastRun: ResultStore,
  report: Audit,
): Promise<void> {
  const { scenario } = testCase;
  const { output } = part;
  const spec = specOf(testCase, output);
  if (spec.compareWith || scenario.hasSections || spec.filters.length + spec.values.length === 0) return;
  const raw = lastRawOutput(lastRun, testCase, part.case, output);
  const takenOut = raw ? await TakenOut.of(spec, raw, scenario.suite.projectRoot) : part.takenOut;
  if (!takenOut) {
    if (!raw) report.unseenOutputs++;
    return;
  }
  const file = raw ? lastRun.shown(raw.path) : part.file;
  const { maskedValues = 0, droppedLines = 0 } = takenOut.counts.total ?? {};
  report.maskedValues += maskedValues;
  report.droppedLines += droppedLines;
  for (const group of takenOut.unguarded.values()) {
    if (!raw) for (const example of group.examples) example.line += part.line - 1;
    report.filteredValues += group.count;
    addUnguarded(group, { file, case: caseId(scenario.id, part.case), output }, report);
  }
}

/** The baselines that check nothing. An empty stream is normal, so it counts only if all the others are empty too. */
async function emptyBaselines(testCase: Case, parts: Part[]): Promise<Finding[]> {
  const empty: Finding[] = [];
  for (const { content, file, line, output } of parts) {
    const bytes = content ? await bytesOf(content, LONGEST_EMPTY_BYTES) : Buffer.alloc(0);
    const text = decodeText(bytes);
    if (bytes.length >= LONGEST_EMPTY_BYTES || /\S/.test(text.replace(/<(masked|time|date)>/g, ""))) continue;
    const state = /\S/.test(text) ? "holds nothing but masks" : "is empty";
    const message = `${output} ${state}${testCase.settings.allowEmpty ? ", as allowEmpty permits" : ""}`;
    empty.push({ kind: "empty", file, line, case: testCase.id, output, message });
  }
  return empty.filter(({ output = "" }) => empty.length === parts.length || !isStream(output));
}
