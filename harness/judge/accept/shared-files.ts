// What the other readers of a baseline file have to say to a change of it.

import { existsSync } from "node:fs";
import { type Case, ownsName } from "../../project/case.ts";
import { specOf } from "../../project/outputs.ts";
import { liesInVariant } from "../../store/baselines/links.ts";
import type { BaselineReaders, Reader } from "../../store/baselines/readers.ts";
import type { CaseResult } from "../../store/results/result.ts";
import type { Content } from "../../support/content.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { comparableParts, comparableTst } from "../baselines.ts";
import { storedOutputs } from "../compare-command.ts";
import { compareOutput } from "../compare-output.ts";
import type { Change } from "./changes.ts";
import { objectionTo, type Stores } from "./objections.ts";
import { isRejected } from "./rejections.ts";

export const partKey = (name: string, output: string): string => JSON.stringify([name, output]);
/** A gold file is all one text, like the `.base` file of a scenario that has only its stdout. */
const WHOLE_FILE = partKey("", "stdout");

/** The part of its file that a change replaces. */
export function slotOf({ baselineFile, proposal, output }: Change): string {
  return baselineFile.gold ? WHOLE_FILE : partKey(proposal.result.name, output.name);
}

/** A reader's last result, the outputs that it produced, and why it cannot speak for the case, if it cannot. */
interface LastRun {
  result?: CaseResult;
  produced: Set<string>;
  fault?: string;
}

export class SharedFiles {
  readonly #readers: BaselineReaders;
  readonly #selected: Map<string, Case>;
  readonly #stores: Stores;
  readonly #lastRuns = new Map<string, Promise<LastRun>>();

  constructor(readers: BaselineReaders, selected: Case[], stores: Stores) {
    this.#readers = readers;
    this.#selected = new Map(selected.map((testCase) => [testCase.id, testCase]));
    this.#stores = stores;
  }

  /** The readers of the file that these changes go to. None if it is the `.base` file of one scenario alone. */
  readersFor([change]: Change[]): Reader[] {
    if (!change) return [];
    const { path, gold } = change.baselineFile;
    const isOwn = !gold && !this.#readers.isGold(path) && this.#readers.ownersOf(path).length === 1;
    return isOwn ? [] : this.#readers.of(path);
  }

  async objectionTo(change: Change, readers: Reader[]): Promise<string | undefined> {
    const { variant } = this.#stores.baselines;
    const { proposal, baselineFile } = change;
    if (variant !== undefined && readers.some((reader) => reader.variant === undefined))
      return `${baselineFile.file} is a common baseline too, which a variant must not change; remove the link`;
    const inThisVariant = readers.filter((reader) => reader.variant === variant);
    const ids = new Set(inThisVariant.map(({ testCase }) => testCase.id));
    const readsAlike = haveOneLayout(readers);
    for (const reader of readers) {
      const { testCase, output } = reader;
      let fault: string | undefined;
      if (!readsAlike && layoutOf(reader) !== layoutOf(writerOf(change)))
        fault = "they have other cases or outputs in it; give each its own";
      else if (output === undefined && !ownsName(testCase, baselineFile.gold ? "" : proposal.result.name))
        continue;
      else if (reader.variant === variant) fault = await this.#faultFor(reader, change);
      else if (!ids.has(testCase.id) || !followsByLink(reader, change, variant))
        fault = `${testCase.id} reads it under --variant ${reader.variant}; give each its own`;
      if (fault) return `${proposal.result.id} and ${testCase.id} share ${baselineFile.file}, and ${fault}`;
    }
    return undefined;
  }

  async #faultFor({ testCase, output: goldOutput }: Reader, change: Change): Promise<string | undefined> {
    const { proposal, output, baselineFile } = change;
    const { id } = testCase;
    const isGold = goldOutput !== undefined;
    const name = isGold || baselineFile.gold ? testCase.name : proposal.result.name;
    const outputName = goldOutput ?? (baselineFile.gold ? "stdout" : output.name);
    if (id === proposal.testCase.id && outputName === output.name) return undefined;

    const { result, produced, fault } = await this.#lastRun(testCase, name);
    // A first baseline takes nothing from anyone, so only a reader that is known to disagree stands in its way.
    if (output.base || existsSync(baselineFile.path)) {
      const cure = isGold && !output.tst ? NARROWER_OUTPUTS : OWN_FILES;
      if (!this.#selected.has(id)) return `${id} is not selected; run and accept them together, ${cure}`;
      if (fault) return `${id} ${fault}; run and accept them together, ${cure}`;
    }
    if (!result || fault) return undefined;
    // A case that is known to be wrong has no say on the text, but still needs the file.
    if (result.verdict === "xfail")
      return output.tst ? undefined : `${id} is marked xfail, and may need it; give each its own`;
    if (!produced.has(outputName))
      return output.tst && !isGold ? `${id} does not produce ${outputName}; give each its own` : undefined;
    if (!output.tst) return `${id} still produces it; run both, ${isGold ? NARROWER_OUTPUTS : OWN_FILES}`;
    const { store } = this.#stores;
    try {
      const tst = { path: await comparableTst(testCase, result, outputName, store) };
      const caseFiles = { base: storedOutputs(proposal.result, store), tst: storedOutputs(result, store) };
      const { same } = await compareOutput(
        { ...specOf(testCase, outputName), caseFiles },
        await this.#textAfter(change, testCase, outputName),
        tst,
      );
      return same ? undefined : `their last outputs disagree; run both, ${OWN_FILES}`;
    } catch (error) {
      if (error instanceof InputError || error instanceof CaseError)
        return `${id} cannot read the new text: ${error.message}`;
      throw error;
    }
  }

  /** What a reader's output will be compared with. It has its own filters for a raw baseline. */
  async #textAfter(
    { proposal, output, part, revision }: Change,
    reader: Case,
    name: string,
  ): Promise<Content> {
    const { baselines, store } = this.#stores;
    const tst = { path: store.tstIn(proposal.result, output.name) };
    const content = revision ? { bytes: revision } : part?.content;
    const raw = specOf(reader, name).keepsRaw ? ("whole" as const) : undefined;
    // A variant that stores nothing falls back on the common baseline.
    const parts = content
      ? new Map([
          [name, { case: reader.name, output: name, content, raw, file: store.shown(tst.path), line: 1 }],
        ])
      : await baselines.common(reader, proposal.result.name, [name]);
    return (await comparableParts(parts, reader)).get(name)?.content ?? tst;
  }

  #lastRun(testCase: Case, name: string): Promise<LastRun> {
    const key = partKey(testCase.id, name);
    const lastRun = this.#lastRuns.get(key) ?? this.#readLastRun(testCase, name);
    this.#lastRuns.set(key, lastRun);
    return lastRun;
  }

  async #readLastRun(testCase: Case, name: string): Promise<LastRun> {
    const { store, baselines } = this.#stores;
    const result = store.read(this.#selected.get(testCase.id) ?? testCase).find((last) => last.name === name);
    const produced = new Set(result?.outputs.filter(({ tst }) => tst).map((output) => output.name));
    if (!result) return { produced, fault: "has not run" };
    let fault: string | undefined;
    if (result.verdict === "xfail") fault = undefined;
    else if (!WAS_COMPARED.includes(result.verdict))
      fault = `has no output, as its verdict is ${result.verdict}`;
    else if (isRejected(result, store)) fault = "was rejected";
    else {
      const objection = await objectionTo({ testCase, result }, store, baselines);
      fault = objection && `has no result that counts (${objection})`;
    }
    return { result, produced, fault };
  }
}

const WAS_COMPARED = ["pass", "flaky", "xpass", "diff", "new"];
const OWN_FILES = "or give each its own";
const NARROWER_OUTPUTS = 'or make each case\'s "outputs" cover only its own files, as "{name}_*.csv" does';

/** A link from one variant to another says that it follows that one. So only the side with the real file may change it. */
function followsByLink(
  reader: Reader,
  { baselineFile: { path }, proposal }: Change,
  variant?: string,
): boolean {
  if (variant !== undefined) return liesInVariant(path, proposal.testCase.scenario.suite, variant);
  return reader.variant === undefined || !liesInVariant(path, reader.testCase.scenario.suite, reader.variant);
}

function writerOf({ proposal, baselineFile, output }: Change): Reader {
  return { testCase: proposal.testCase, output: baselineFile.gold && output.name };
}

/** What a file without headings means to a reader, and whether it can have headings at all. */
function layoutOf({ testCase, output }: Reader): string {
  if (output !== undefined) return `${WHOLE_FILE} alone`;
  const { parts, single } = testCase.scenario.baseline;
  return partKey(parts[0]?.case ?? "", parts[0]?.output ?? "stdout") + (single ? " alone" : "");
}

/** Whether a part that one reader writes is the same part to the others. */
function haveOneLayout(readers: Reader[]): boolean {
  const hasGold = readers.some(({ output }) => output !== undefined);
  const layouts = readers.map((reader) =>
    hasGold ? layoutOf(reader) : layoutOf(reader).replace(/ alone$/, ""),
  );
  return new Set(layouts).size <= 1;
}
