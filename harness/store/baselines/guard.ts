// An engine that writes over its own baseline would always agree with it, and the approved text would be gone.

import { constants, copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, sep } from "node:path";
import type { Case, Scenarios } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import type { Content } from "../../support/content.ts";
import { chunksOf, hashOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import type { FileStamp } from "../../support/file-stamp.ts";
import { isSameStamp, stampOfFile } from "../../support/file-stamp.ts";
import { relativePath, remove } from "../../support/files.ts";
import { replaceFileInChunks } from "../../support/replace-file.ts";
import { SMALL_OUTPUT_BYTES } from "../../support/spool.ts";
import { ResultStore } from "../results/store.ts";
import type { BaselineFile } from "./file.ts";
import { GuardedFiles } from "./guarded-files.ts";
import { readParts } from "./read.ts";

/** The most that is copied of the baselines of other cases. A change to a further one is only noticed. */
const MOST_NEIGHBOUR_BYTES = 256 << 20;

/** A baseline file as it was before an engine ran. */
interface Snapshot {
  baselineFile: BaselineFile;
  /** Both are unset where there was no file. */
  stamp?: FileStamp;
  copy?: Content;
}

/** What the engine did, as far as it tells who changed a file. */
export interface EngineTraces {
  workdir: string;
  outputs: Content[];
}

/** Keeps copies of baselines while engines run, and sees afterwards whether they are still the same. */
export class BaselineGuard {
  readonly #project: Project;
  readonly #files: GuardedFiles;
  readonly #tempPath: () => string;
  /** The copies that many cases need, by path. */
  readonly #shared = new Map<string, Snapshot>();
  #neighbourBytes = 0;

  constructor(project: Project, scenarios: Scenarios, variant: string | undefined, tempPath: () => string) {
    this.#project = project;
    this.#files = new GuardedFiles(scenarios, variant);
    this.#tempPath = tempPath;
  }

  /** The paths that `watch` guards. */
  pathsOf(testCase: Case, workdir: string): string[] {
    return [...this.#files.own(testCase), ...this.#files.neighbours(testCase, workdir)].map(
      ({ path }) => path,
    );
  }

  /** Call it as the engine starts, and what it returns once the engine has ended. That names what changed, if any did. */
  watch(testCase: Case, workdir: string): (run: EngineTraces) => Promise<string | undefined> {
    const own = this.#files.own(testCase);
    const hasSiblings = testCase.scenario.baseline.parts.length > 1;
    const snapshots = own.map((baselineFile) =>
      this.#snapshot(baselineFile, hasSiblings && !baselineFile.gold),
    );
    const neighbours = this.#files
      .neighbours(testCase, workdir)
      .map((file) => this.#snapshotOfNeighbour(file));
    return async (run) => {
      const faults: string[] = [];
      for (const snapshot of [...snapshots, ...neighbours]) {
        const fault = await this.#check(snapshot, testCase, run);
        if (fault) faults.push(fault);
      }
      for (const { copy } of snapshots.filter((snapshot) => !this.#isShared(snapshot))) {
        if (copy && "path" in copy) remove(copy.path);
      }
      return faults.length > 0 ? faults.join("\n") : undefined;
    };
  }

  #snapshotOfNeighbour(baselineFile: BaselineFile): Snapshot {
    const stamp = stampOfFile(baselineFile.path);
    const isKnown = this.#shared.has(baselineFile.path);
    if (!isKnown) this.#neighbourBytes += Number(stamp?.size ?? 0);
    const hasRoom = isKnown || this.#neighbourBytes <= MOST_NEIGHBOUR_BYTES;
    return hasRoom ? this.#snapshot(baselineFile, true) : { baselineFile, stamp };
  }

  #snapshot(baselineFile: BaselineFile, isShared: boolean): Snapshot {
    const { path } = baselineFile;
    const stamp = stampOfFile(path);
    const known = this.#shared.get(path);
    if (known && isSameStamp(known.stamp, stamp)) return known;
    const snapshot = { baselineFile, stamp, copy: stamp && this.#copyOf(path, stamp) };
    if (isShared) this.#shared.set(path, snapshot);
    return snapshot;
  }

  #isShared(snapshot: Snapshot): boolean {
    return this.#shared.get(snapshot.baselineFile.path) === snapshot;
  }

  #copyOf(path: string, { size }: FileStamp): Content | undefined {
    try {
      if (size <= SMALL_OUTPUT_BYTES) return { bytes: readFileSync(path) };
      const copy = this.#tempPath();
      copyFileSync(path, copy, constants.COPYFILE_FICLONE);
      return { path: copy };
    } catch {
      // Judging says why a baseline cannot be read. Without room for a copy, a change is still noticed.
      return undefined;
    }
  }

  /** Whoever changed the file, neither its old text nor its new one is lost. */
  async #check(snapshot: Snapshot, testCase: Case, run: EngineTraces): Promise<string | undefined> {
    const { baselineFile, stamp, copy } = snapshot;
    const { path, file } = baselineFile;
    const now = stampOfFile(path);
    if (isSameStamp(stamp, now)) return undefined;
    const hash = now && (await hashOf({ path }));
    if (copy && hash === (await hashOf(copy))) return undefined;

    const changed = `${file} is a baseline, and changed while this case ran`;
    if (!(await this.#looksLikeEngine(snapshot, hash, testCase, run))) {
      if (await keepsPartsOf(testCase, snapshot, this.#tempPath)) return undefined;
      const kept = copy ? `; its old text is in ${await this.#rescue(copy, path)}` : "";
      return `${changed}${kept}; run it again`;
    }
    const advice = "the engine must write elsewhere";
    if (stamp && !copy) return `${changed}; take it from version control; ${advice}`;
    const kept = now ? `, and what was written is in ${await this.#rescue({ path }, path)}` : "";
    if (copy) await replaceFileInChunks(path, chunksOf(copy));
    else remove(path);
    return `${changed}. That is undone${kept}; ${advice}`;
  }

  /** `accept` and git put a new file in the old one's place, and they may well do so while a long case runs. */
  async #looksLikeEngine(
    { baselineFile, stamp }: Snapshot,
    hash: string | undefined,
    testCase: Case,
    run: EngineTraces,
  ) {
    const { path, gold, single } = baselineFile;
    if (stamp && stampOfFile(path)?.inode === stamp.inode) return true;
    const lastOutputs = new ResultStore(this.#project).readAll(testCase).flatMap(({ outputs }) => outputs);
    const wasAccepted = lastOutputs.some(({ tst }) => hash && [tst?.hash, tst?.wholeHash].includes(hash));
    if (wasAccepted || !(gold || single)) return false;
    if (path.startsWith(run.workdir + sep)) return true;
    for (const output of run.outputs) if (hash === (await hashOf(output))) return true;
    return false;
  }

  /** Keeps a text in a folder that no run clears, and gives its path for a message. */
  async #rescue(content: Content, path: string): Promise<string> {
    const { root, state } = this.#project;
    const target = join(state, "rescued", `${(await hashOf(content)).slice(0, 12)}-${basename(path)}`);
    mkdirSync(dirname(target), { recursive: true });
    await replaceFileInChunks(target, chunksOf(content), { tempPath: this.#tempPath() });
    return relativePath(root, target);
  }
}

/** Whether only other cases' parts of the file changed. */
async function keepsPartsOf(
  testCase: Case,
  { baselineFile, copy }: Snapshot,
  tempPath: () => string,
): Promise<boolean> {
  const oldPath = `${tempPath()}${extname(baselineFile.path)}`;
  if (copy) await writeFile(oldPath, chunksOf(copy));
  const textsIn = async (path: string) => {
    const own = (await readParts({ ...baselineFile, path })).filter((part) => part.case === testCase.name);
    return Promise.all(
      own.map(async ({ stored, content }) => hashOf(stored ? { bytes: stored } : (content as Content))),
    );
  };
  try {
    const isOwnFile = baselineFile.parts.some((part) => part.case === testCase.name);
    return isOwnFile && String(await textsIn(oldPath)) === String(await textsIn(baselineFile.path));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
