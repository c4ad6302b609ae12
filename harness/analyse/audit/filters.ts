import type { Source } from "../../compare/index.ts";
import { compareSeries } from "../../compare/index.ts";
import { contentOf } from "../../judge/compare-output.ts";
import { LineFilter } from "../../judge/extract/line-filter.ts";
import { rehearseFilters } from "../../judge/extract/prepare.ts";
import type { Case } from "../../project/case.ts";
import type { Filter } from "../../project/config/filters.ts";
import { isStream, specOf } from "../../project/outputs.ts";
import type { ResultStore } from "../../store/results/store.ts";
import { isFile } from "../../support/files.ts";
import type { Finding } from "./findings.ts";

/** What the engine wrote in the last run, if that run came to an end. `name` is the case's, or its section's. */
export function lastRawOutput(
  store: ResultStore,
  testCase: Case,
  name: string,
  output: string,
): { path: string } | undefined {
  const owner = { scenario: testCase.scenario.id, name };
  const path = isStream(output) ? store.pathOf(owner, output) : store.pathOf(owner, "raw", output);
  // What a failed run printed says nothing of the filters.
  const ended = store
    .read(testCase)
    .some(({ verdict, outputs }) => verdict === "error" || outputs.length > 0);
  return ended && isFile(path) ? { path } : undefined;
}

/** Finds filters that keep nothing, in the last run's raw output, or else in the baseline. */
export class FilterCheck {
  /** Each keep filter with a scenario that has it. A suite's filter need match in only one. */
  readonly #keeps = new Map<string, { keep: string; file: string; matched: boolean }>();
  readonly #keptNothing: Finding[] = [];

  constructor(private readonly store: ResultStore) {}

  async add(testCase: Case, name: string, output: string, baseline?: Source): Promise<void> {
    const { scenario, id } = testCase;
    const spec = specOf(testCase, output);
    const { filters } = spec;
    if (!filters.some(({ keep, drop }) => keep ?? drop)) return;
    const raw = lastRawOutput(this.store, testCase, name, output);
    const source = raw ?? baseline;
    if (!source) return;

    await rehearseFilters({ ...spec, values: [] }, contentOf(source), {
      project: scenario.suite.projectRoot,
    });
    const waiting = this.#unmatched(testCase, filters);
    const filter = new LineFilter(filters);
    let hadText = false;
    let keptText = false;
    await compareSeries(source, source, { format: "text" }, (_, { base: line = "" }) => {
      for (const { pattern, usage } of waiting) usage.matched ||= pattern.test(line);
      hadText ||= /\S/.test(line);
      keptText ||= /\S/.test(filter.next(line) ?? "");
    });
    if (!hadText || keptText) return;
    const message = `the filters keep nothing of ${raw ? `the last run's ${output}` : `the baseline of ${output}`}`;
    this.#keptNothing.push({ kind: "filter", file: scenario.file, case: id, message });
    // That finding covers these filters, so they get none of their own.
    for (const { usage } of waiting) usage.matched = true;
  }

  #unmatched({ scenario: { suite, file } }: Case, filters: Filter[]) {
    // Only the user's filters are checked. A preset has filters for every kind of test, so most match nothing.
    const configured = [suite.settings, ...suite.overrides.map((override) => override.settings)].flatMap(
      (layer) => layer.filters ?? [],
    );
    return filters.flatMap((filter) => {
      const { keep } = filter;
      if (keep === undefined || (suite.presetSettings && !configured.includes(filter))) return [];
      const key = JSON.stringify([configured.includes(filter) ? suite.name : file, keep]);
      const usage = this.#keeps.get(key) ?? { keep, file, matched: false };
      this.#keeps.set(key, usage);
      return usage.matched ? [] : { pattern: new RegExp(keep), usage };
    });
  }

  findings(): Finding[] {
    const unmatched = [...this.#keeps.values()].filter(({ matched }) => !matched);
    const findingOf = ({ keep, file }: (typeof unmatched)[number]): Finding => ({
      kind: "filter",
      file,
      message: `filter keep="${keep}" keeps no line`,
    });
    return [...this.#keptNothing, ...unmatched.map(findingOf)];
  }
}
