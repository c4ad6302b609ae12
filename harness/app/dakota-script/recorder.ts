import { basename, join } from "node:path";
import { ENDINGS, numberOf } from "../../kinds/dakota/baseline-format.ts";
import { subtestOf } from "../../kinds/dakota/cases.ts";
import { fileNamer } from "../../kinds/dakota/command-line.ts";
import { inputEndingOf } from "../../kinds/dakota/subtest.ts";
import type { Case, Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import type { Reporter, RunInfo, RunSummary } from "../../run/events.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import { ownerOf, ResultStore } from "../../store/results/store.ts";
import { countVerdicts } from "../../store/results/verdicts.ts";
import { InputError } from "../../support/errors.ts";
import { groupBy } from "../../support/group-by.ts";
import { isUsable, overwriteBaseline, proposedBaseline } from "./new-baselines.ts";
import { outcomeOf } from "./outcome.ts";
import type { OutputFolder } from "./output-folder.ts";
import { CODES, recordOf, type SubtestRecord } from "./record.ts";

export interface Recording {
  project: Project;
  /** The cases that were asked for. Their prerequisites run too, but are not reported. */
  cases: Case[];
  folder: OutputFolder;
  goal: "judge" | "propose" | "overwrite";
  saveOutput: boolean;
}

/** Writes the script's files as a run goes, and works out its exit code. */
export class Recorder {
  exitCode = 0;
  readonly #recording: Recording;
  readonly #store: ResultStore;
  readonly #baselines: Baselines;
  readonly #byId: Map<string, Case>;
  readonly #byFile: Map<Scenario, Case[]>;
  readonly #records = new Map<Case, SubtestRecord>();
  /** Each file's part of dakota_diffs.out, until those of the files before it are written. */
  readonly #diffs = new Map<Scenario, string | undefined>();
  readonly #accepted: string[] = [];
  readonly #warnings: string[] = [];

  constructor(recording: Recording) {
    this.#recording = recording;
    this.#store = new ResultStore(recording.project);
    this.#baselines = new Baselines();
    this.#byId = new Map(recording.cases.map((testCase) => [testCase.id, testCase]));
    this.#byFile = groupBy(recording.cases, (testCase) => testCase.scenario);
    for (const scenario of this.#byFile.keys()) this.#diffs.set(scenario, undefined);
  }

  /** A reporter that writes the script's files, and passes the events of the chosen cases on to `report`. */
  before(report: Reporter): Reporter {
    return async (event) => {
      if (event.type === "start") return report({ ...event, run: this.#shown(event.run) });
      if (event.type === "end") return report({ ...event, summary: this.#conclude(event.summary) });
      const testCase = this.#byId.get(event.type === "caseEnd" ? event.result.id : event.id);
      if (testCase && event.type === "caseEnd")
        await this.#add(recordOf(testCase, event.result, this.#store));
      if (testCase) await report(event);
    };
  }

  /** Under --save-output, copies what the next subtest will overwrite. */
  saveFiles(testCase: Case, workdir: string): void {
    const { folder, saveOutput } = this.#recording;
    if (!saveOutput || !this.#byId.has(testCase.id)) return;
    const named = fileNamer(testCase.scenario.path);
    const save = (name: string, as = name) =>
      folder.copy(join(workdir, name), `${as}.${numberOf(testCase.name)}`);
    for (const ending of [inputEndingOf(subtestOf(testCase)), "rst"]) save(named(ending));
    save("dakota_tabular.dat", this.#byFile.size > 1 ? named("dakota_tabular.dat") : undefined);
    const checked = subtestOf(testCase).options.CheckOutput;
    if (checked) save(checked, named(basename(checked)));
  }

  async #add(record: SubtestRecord): Promise<void> {
    const { testCase, result } = record;
    this.#records.set(testCase, record);
    if (this.#recording.saveOutput && result.basis) this.#saveStreams(testCase);
    const cases = this.#byFile.get(testCase.scenario) ?? [];
    const records = cases.flatMap((other) => this.#records.get(other) ?? []);
    if (records.length < cases.length) return;
    records.sort((a, b) => numberOf(a.testCase.name) - numberOf(b.testCase.name));
    if (this.#recording.goal === "judge") return this.#judge(testCase, records);
    await this.#makeBaseline(testCase, records).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      this.#warnings.push(`no baseline was written: ${error.message}`);
      this.exitCode = CODES.other;
    });
  }

  #saveStreams(testCase: Case): void {
    const named = fileNamer(testCase.scenario.path);
    for (const ending of ["out", "err"]) {
      const name = named(`${ending}.${numberOf(testCase.name)}`);
      this.#recording.folder.copy(this.#store.pathOf(ownerOf(testCase), `std${ending}`), name);
      // The script leaves a file even for a stream that stayed empty.
      this.#recording.folder.append(name, "");
    }
  }

  async #judge(testCase: Case, records: SubtestRecord[]): Promise<void> {
    const { folder } = this.#recording;
    const { scenario } = testCase;
    folder.write(fileNamer(scenario.path)("tst"), Buffer.concat(records.map(({ text }) => text)));
    let diffs = records.some((record) => numberOf(record.testCase.name) === 0)
      ? `${basename(scenario.path)}\n`
      : "";
    for (const record of records) {
      const { text, code } = await outcomeOf(record, this.#baselines);
      diffs += text;
      this.exitCode = Math.max(this.exitCode, code);
    }
    this.#diffs.set(scenario, diffs);
    for (const [next, text] of this.#diffs) {
      if (text === undefined) break;
      folder.append(subtestOf(testCase).parallelism === "p" ? "dakota_pdiffs.out" : "dakota_diffs.out", text);
      this.#diffs.delete(next);
    }
  }

  async #makeBaseline(testCase: Case, records: SubtestRecord[]): Promise<void> {
    const { folder, goal } = this.#recording;
    const { scenario } = testCase;
    const { parallelism, file } = subtestOf(testCase);
    if (records.some(({ result }) => result.verdict === "notrun")) {
      this.#warnings.push(`${scenario.file} did not run to its end, so no baseline was written for it`);
      return;
    }
    if (goal === "overwrite")
      this.#warnings.push(...(await overwriteBaseline(scenario, records, this.#store)));
    else {
      const text = await proposedBaseline(scenario, records, file.header.counts[parallelism]);
      folder.write(fileNamer(scenario.path)(`${ENDINGS[parallelism]}.new`), text);
    }
    this.#accepted.push(...records.filter(isUsable).map(({ result }) => result.id));
    const lacking = records.filter((record) => !isUsable(record)).map((record) => record.testCase.name);
    if (lacking.length === 0) return;
    const fate = goal === "overwrite" ? "any old baseline of theirs stays" : "the new file has none for them";
    this.#warnings.push(`${scenario.file}: ${lacking.join(", ")} gave no results; ${fate}`);
  }

  /** There is no config here, so reports must suggest this command in place of `run` and `accept`. */
  #shown(run: RunInfo): RunInfo {
    return {
      ...run,
      total: this.#byId.size,
      verbs: { run: "dakota", accept: "dakota --baseline-overwrite" },
    };
  }

  #conclude(summary: RunSummary): RunSummary {
    if (summary.interrupted) this.exitCode = CODES.interrupted;
    const cases = summary.cases.filter(({ id }) => this.#byId.has(id));
    // The causes were found before any baseline was written, and among more cases than may be shown.
    const accepted = new Set(this.#accepted);
    const hold = summary.causes?.every(({ ids }) =>
      ids.every((id) => this.#byId.has(id) && !accepted.has(id)),
    );
    return {
      ...summary,
      causes: hold ? summary.causes : undefined,
      run: this.#shown(summary.run),
      cases,
      counts: countVerdicts(cases),
      accepted: this.#accepted,
      warnings: [...summary.warnings, ...this.#warnings],
      exitCode: this.exitCode,
    };
  }
}
