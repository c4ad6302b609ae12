import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Ending } from "../../exec/supervise.ts";
import type { Usage } from "../../exec/usage/usage.ts";
import type { Case } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { selects } from "../../project/section-filter.ts";
import type { Content } from "../../support/content.ts";
import { fileNameFor, withoutReservedNames } from "../../support/file-name.ts";
import { isFile, isFolder, relativePath, remove, rename } from "../../support/files.ts";
import { overwriteSmallJson, replaceFile } from "../../support/replace-file.ts";
import { withOpenFailures } from "./open-failures.ts";
import { isRecord } from "./record.ts";
import type { CaseResult } from "./result.ts";

const VERSION = 1;

interface Stored {
  version: number;
  /** The names of the files that lie beside it, so that the next run can clear them. */
  files: string[];
  results: CaseResult[];
  run?: StoredRun;
}

/** What `recheck` needs of a run of the engine besides its files. */
export interface StoredRun {
  ending: Ending;
  durationMs: number;
  /** The part of that time in which the engine ran, and what it used. */
  engineMs?: number;
  usage?: Usage;
  /** The folders that it ran with, which must not show in a baseline. */
  folders: Folders;
  /** The files that it should have written, and did not. */
  missing: string[];
  /** The names of its outputs. */
  raw: string[];
}

/** The folders of a run. A baseline from elsewhere has only the project's. */
export interface Folders {
  project: string;
  /** The case's folder, and the run's, which holds it. */
  workdir?: string;
  run?: string;
}

/** A case, by the parts of its id. */
export type Owner = Pick<CaseResult, "scenario" | "name">;

export const ownerOf = ({ scenario, name }: Case): Owner => ({ scenario: scenario.id, name });

/** The last result of each case, with its outputs. docs/stored-formats.md gives the layout. */
export class ResultStore {
  readonly #root: string;
  readonly #stems = new Map<string, string>();
  readonly folder: string;

  constructor(project: Project, folder = join(project.state, "results")) {
    this.#root = project.root;
    this.folder = folder;
  }

  /** A file of a case, such as `a/b#s1.stdout`; with `output`, one such as `a/b#s1@table.dat.tst`. */
  pathOf({ scenario, name }: Owner, ending: string, output?: string): string {
    const stem = this.#portable(
      scenario.replace(/[%#@]/g, encodeURIComponent) + (name === "" ? "" : `#${fileNameFor(name)}`),
    );
    return join(this.folder, `${stem}${output === undefined ? "" : `@${fileNameFor(output)}`}.${ending}`);
  }

  /** Results that release 0.1.0 stored under a name that Windows reserves stay where they are. */
  #portable(stem: string): string {
    const portable = withoutReservedNames(stem);
    if (portable === stem) return stem;
    if (!this.#stems.has(stem))
      this.#stems.set(stem, isFile(join(this.folder, `${stem}.json`)) ? stem : portable);
    return this.#stems.get(stem) ?? portable;
  }

  /** Where an output's filtered text lies. The name is left out when the case has no other. */
  tstOf(owner: Owner, output: string, outputCount: number): string {
    return this.pathOf(owner, "tst", outputCount > 1 ? output : undefined);
  }

  /** The same for a stored result. It follows from the names, so a result folder can be moved. */
  tstIn(result: CaseResult, output: string): string {
    const hasSeveral =
      result.outputs.findIndex(({ tst }) => tst) !== result.outputs.findLastIndex(({ tst }) => tst);
    return this.tstOf(result, output, hasSeveral ? 2 : 1);
  }

  /** Where a partner's output lies, after this case's filters. `index` is the partner's place among the case's. */
  partnerFileOf(owner: Owner, index: number, output: string): string {
    return this.pathOf(owner, `partner${index + 1}`, output);
  }

  /** A path as results and reports give it. */
  shown(path: string): string {
    return relativePath(this.#root, path);
  }

  /** What the case's last run gave: one result for an input file, one for each selected leaf, or none. */
  read(testCase: Case): CaseResult[] {
    return this.readAll(testCase).filter(({ sections }) => selects(testCase.sections, sections));
  }

  /** The same, whichever sections are selected. */
  readAll(testCase: Case): CaseResult[] {
    return readRecord(this.pathOf(ownerOf(testCase), "json"))?.results ?? [];
  }

  runOf(testCase: Case): StoredRun | undefined {
    return readRecord(this.pathOf(ownerOf(testCase), "json"))?.run;
  }

  /**
   * Replaces a case's results, but for those of sections that are not selected.
   * `files` maps each place in the store to the finished file or folder that moves there,
   * and `tempPath` is a free path on the same disk. The record comes last.
   */
  save(
    testCase: Case,
    results: CaseResult[],
    files: ReadonlyMap<string, Content>,
    tempPath: string,
    run?: StoredRun,
  ): void {
    const path = this.pathOf(ownerOf(testCase), "json");
    const folder = dirname(path);
    const names = [...files.keys()].map((target) => relativePath(folder, target));
    const oldText = textOf(path);
    const old = parseRecord(oldText);
    if (!old) mkdirSync(folder, { recursive: true });
    const unselected = (old?.results ?? []).filter(
      ({ id, sections }) =>
        !selects(testCase.sections, sections) && !results.some((result) => result.id === id),
    );
    const stems = unselected.map((result) => basename(this.pathOf(result, "")).slice(0, -1));
    const changed = [...files].filter(
      ([target, source]) => "path" in source || !old || !holds(target, source.bytes),
    );
    // The old record goes first, so that after a kill or a full disk it cannot describe a mix of old and new files.
    if (old && changed.length > 0) remove(path);
    for (const name of old?.files.filter((file) => !names.includes(file)) ?? []) {
      if (stems.some((stem) => name.startsWith(stem))) names.push(name);
      else if (/^[^\\/]+\.\w+$/.test(name)) remove(join(folder, name));
    }
    for (const [target, source] of changed) {
      if ("path" in source) move(source.path, target);
      else writeAnew(target, source.bytes);
    }

    const all = [...unselected, ...withOpenFailures(results, old?.results ?? [])];
    const stored: Stored = { version: VERSION, files: names, results: all, run };
    const record = JSON.stringify(stored);
    const isOldInPlace = old !== undefined && changed.length === 0;
    if (isOldInPlace && record === oldText?.trimEnd()) return;
    // The usual case: it passed again with the same output, so only its times are new.
    const passedAgain = isOldInPlace && [...old.results, ...all].every(({ verdict }) => verdict === "pass");
    if (passedAgain && overwriteSmallJson(path, record)) return;
    if (!old && isFolder(path)) remove(path);
    replaceFile(path, record, { tempPath });
  }

  /** Replaces those of a case's results that have these ids, and keeps every file. */
  revise(testCase: Case, revised: CaseResult[], tempPath: string): void {
    const path = this.pathOf(ownerOf(testCase), "json");
    const old = readRecord(path);
    if (!old) return;
    const results = old.results.map((result) => revised.find(({ id }) => id === result.id) ?? result);
    replaceFile(path, JSON.stringify({ ...old, results } satisfies Stored), { tempPath });
  }
}

function readRecord(path: string): Stored | undefined {
  return parseRecord(textOf(path));
}

function textOf(path: string): string | undefined {
  try {
    return existsSync(path) ? readFileSync(path, "utf8") : undefined;
  } catch {
    return undefined;
  }
}

/** A record that is damaged, or from a later release, counts as none: running again makes a new one. */
function parseRecord(text: string | undefined): Stored | undefined {
  if (text === undefined) return undefined;
  try {
    const stored: Stored = JSON.parse(text);
    return stored.version === VERSION && isRecord(stored) ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the file has these bytes already. Most results do not change, and reading is far cheaper than writing. */
function holds(path: string, bytes: Buffer): boolean {
  try {
    return startOf(path, bytes.length + 1).equals(bytes);
  } catch {
    // The last run did not make it, or another run has just taken it away.
    return false;
  }
}

function startOf(path: string, length: number): Buffer {
  const file = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(file, buffer, 0, length, 0));
  } finally {
    closeSync(file);
  }
}

function writeAnew(target: string, bytes: Buffer): void {
  // The old file may share its bytes with another name, so it is not written into.
  if (existsSync(target)) remove(target);
  writeFileSync(target, bytes);
}

function move(source: string, target: string, tries = 3): void {
  try {
    // The first try may meet an old folder, for which no waiting helps.
    rename(source, target, tries === 1 ? undefined : 0);
  } catch (error) {
    if (tries === 1) throw error;
    // A rename cannot replace a folder, so that is removed first. Another run may put one back, hence the retries.
    remove(target);
    move(source, target, tries - 1);
  }
}
