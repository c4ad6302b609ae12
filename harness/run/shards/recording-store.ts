import { appendFileSync, mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unusedRules } from "../../judge/unused-rules.ts";
import type { Case } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import type { CaseResult } from "../../store/results/result.ts";
import { ResultStore } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { hashOf } from "../../support/content.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { isFile, remove } from "../../support/files.ts";
import { NOTHING_RAN } from "../conclude.ts";
import type { RunSummary } from "../events.ts";
import { unmatchedSections } from "../select/unmatched-sections.ts";
import { conditionsOf, JOURNAL, type JournalHead, type JournalLine } from "./journal.ts";

/** A scheduler that ends a job may signal the engine a moment before us, which would read as the engine's crash. */
const SIGNAL_LAG_MS = 500;

const fails = ({ verdict }: CaseResult) => VERDICTS[verdict].fails;

/** A result store that also keeps a shard's journal, so that this run's results can be told from any leftovers. */
export class RecordingStore extends ResultStore {
  readonly #signal?: AbortSignal;
  readonly #judged = new Map<Case, CaseResult[]>();
  #written: Promise<void> = Promise.resolve();
  #failure?: unknown;

  constructor(project: Project, head: JournalHead, signal?: AbortSignal, folder?: string) {
    super(project, folder);
    this.#signal = signal;
    try {
      remove(join(this.folder, JOURNAL));
      mkdirSync(this.folder, { recursive: true });
      this.#append(head);
    } catch (error) {
      throw this.#cannotWrite(error);
    }
  }

  override save(...args: Parameters<ResultStore["save"]>): void {
    super.save(...args);
    const [testCase, given, files, , run] = args;
    const results = [...given];
    const paths = [...files.keys()];
    const sureAt = performance.now() + SIGNAL_LAG_MS;
    this.#judged.set(testCase, results);
    const write = async () => {
      if (results.some(fails)) {
        const left = sureAt - performance.now();
        if (left > 0) await sleep(left);
        if (this.#signal?.aborted) return;
      }
      const hashes: Record<string, string> = {};
      for (const path of paths.filter(isFile)) hashes[basename(path)] = await hashOf({ path });
      this.#append({
        type: "case",
        id: testCase.id,
        conditions: conditionsOf(testCase),
        results,
        files: hashes,
        run,
      });
    };
    this.#written = this.#written.then(write).catch((error: unknown) => {
      this.#failure ??= error;
    });
  }

  /** Ends the journal. An interrupted run gets no foot, so that a merge refuses it. */
  async close({ cases, faults, warnings, interrupted }: RunSummary): Promise<void> {
    await this.#written;
    if (this.#failure) throw this.#cannotWrite(this.#failure);
    if (interrupted || this.#signal?.aborted) return;
    const stored = new Set([...this.#judged.values()].flat());
    const unstored = cases.filter((result) => fails(result) && !stored.has(result));
    const unmatched = unmatchedSections(this.#judged);
    // The merge says these itself. Another shard may well match the rule, or run a case.
    const dropped = new Set([...faults, ...unusedRules(this.#judged), ...unmatched, NOTHING_RAN]);
    const notes = warnings.filter((warning) => !dropped.has(warning));
    const all = [...faults, ...unstored.map(({ id, message }) => `${id}: ${message}`)];
    try {
      this.#append({
        type: "foot",
        faults: all,
        warnings: notes,
        ...(unmatched.length > 0 && { unmatched }),
      });
    } catch (error) {
      throw this.#cannotWrite(error);
    }
  }

  #append(line: JournalLine): void {
    appendFileSync(join(this.folder, JOURNAL), `${JSON.stringify(line)}\n`);
  }

  #cannotWrite(error: unknown): InputError {
    return new InputError(`cannot write it: ${causeOf(error)}`, {
      file: this.shown(join(this.folder, JOURNAL)),
    });
  }
}
