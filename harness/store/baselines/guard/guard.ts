// An engine that writes over its own baseline would always agree with it, and the approved text would be gone.

import { writeFile } from "node:fs/promises";
import { extname, sep } from "node:path";
import type { Case, Scenarios } from "../../../project/case.ts";
import type { Project } from "../../../project/config/project.ts";
import type { Content } from "../../../support/content.ts";
import { chunksOf, hashOf } from "../../../support/content.ts";
import { InputError } from "../../../support/errors.ts";
import { isSameFile, isSameStamp, stampOfFile } from "../../../support/file-stamp.ts";
import { remove } from "../../../support/files.ts";
import { replaceFileInChunks } from "../../../support/replace-file.ts";
import { ResultStore } from "../../results/store.ts";
import type { BaselineFile } from "../file.ts";
import { readParts } from "../read.ts";
import { GuardedFiles } from "./guarded-files.ts";
import type { RunFolder } from "./rescue.ts";
import { Rescue } from "./rescue.ts";
import { type BaselineSnapshot, Snapshots, type Use } from "./snapshots.ts";

/** A baseline file, and what it was as the engine started. */
interface Watched {
  baselineFile: BaselineFile;
  snapshot: BaselineSnapshot;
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
  readonly #snapshots: Snapshots;
  readonly #rescue: Rescue;

  constructor(project: Project, scenarios: Scenarios, variant: string | undefined, run: RunFolder) {
    const tempPath = () => run.tempPath();
    this.#rescue = new Rescue(project, run);
    this.#project = project;
    this.#files = new GuardedFiles(scenarios, variant);
    this.#tempPath = tempPath;
    this.#snapshots = new Snapshots(tempPath);
  }

  /** The paths that `watch` guards. */
  pathsOf(testCase: Case, workdir: string): string[] {
    return [...this.#files.own(testCase), ...this.#files.neighbours(testCase, workdir)].map(
      ({ path }) => path,
    );
  }

  /** Call it as the engine starts. It returns a check for when the engine has ended, which says what was changed. */
  watch(testCase: Case, workdir: string): (run: EngineTraces) => Promise<string | undefined> {
    const hasSiblings = testCase.scenario.baseline.parts.length > 1;
    const take = (baselineFile: BaselineFile, use: Use) => ({
      baselineFile,
      snapshot: this.#snapshots.take(baselineFile.path, use),
    });
    const watched = [
      ...this.#files.own(testCase).map((file) => take(file, hasSiblings && !file.gold ? "shared" : "own")),
      ...this.#files.neighbours(testCase, workdir).map((file) => take(file, "neighbour")),
    ];
    for (const { snapshot } of watched) if (isBelow(workdir, snapshot.path)) this.#rescue.spare(snapshot);
    return async (run) => {
      const faults: string[] = [];
      for (const file of watched) {
        const { path, stamp } = file.snapshot;
        const fault = !isSameStamp(stamp, stampOfFile(path)) && (await this.#check(file, testCase, run));
        if (fault) faults.push(fault);
      }
      for (const { snapshot } of watched) this.#snapshots.release(snapshot);
      return faults.length > 0 ? faults.join("\n") : undefined;
    };
  }

  /** Call it after the last case. It gives warnings about baselines that a killed run could not guard. */
  finish(): Promise<string[]> {
    return this.#rescue.clearSpares();
  }

  /** Whoever changed the file, neither its old text nor its new one is lost. */
  async #check(watched: Watched, testCase: Case, run: EngineTraces): Promise<string | undefined> {
    const { path, file } = watched.baselineFile;
    const { stamp, copy } = watched.snapshot;
    const now = stampOfFile(path);
    const hash = now && (await hashOf({ path }));
    const advice = "the engine must write elsewhere";
    if (copy && hash === (await hashOf(copy))) {
      // The same bytes prove nothing, as they may be the engine's own from a run that was killed.
      const isRewritten = isSameFile(stamp, now) && isBelow(run.workdir, path);
      return isRewritten ? `${file} is a baseline, and this case wrote over it; ${advice}` : undefined;
    }

    const changed = `${file} is a baseline, and changed while this case ran`;
    if (!(await this.#looksLikeEngine(watched, hash, testCase, run))) {
      if (await keepsPartsOf(testCase, watched, this.#tempPath)) return undefined;
      const kept = copy ? `; its old text is in ${await this.#rescue.keep(copy, path)}` : "";
      return `${changed}${kept}; run it again`;
    }
    if (stamp && !copy) return `${changed}; take it from version control; ${advice}`;
    const kept = now ? `, and what was written is in ${await this.#rescue.keep({ path }, path)}` : "";
    await putBack(watched.snapshot);
    return `${changed}. That is undone${kept}; ${advice}`;
  }

  /** `accept` and git put a new file in the old one's place, and they may well do so while a long case runs. */
  async #looksLikeEngine(
    { baselineFile, snapshot: { stamp } }: Watched,
    hash: string | undefined,
    testCase: Case,
    run: EngineTraces,
  ) {
    const { path, gold, single } = baselineFile;
    if (stamp && isSameFile(stamp, stampOfFile(path))) return true;
    const store = new ResultStore(this.#project);
    const readers = [testCase, ...this.#files.readersOf(path)];
    const lastOutputs = readers.flatMap((reader) => store.readAll(reader)).flatMap(({ outputs }) => outputs);
    const wasAccepted = lastOutputs.some(({ tst }) => hash && [tst?.hash, tst?.wholeHash].includes(hash));
    if (wasAccepted || !(gold || single)) return false;
    if (isBelow(run.workdir, path)) return true;
    for (const output of run.outputs) if (hash === (await hashOf(output))) return true;
    return false;
  }
}

const isBelow = (folder: string, path: string): boolean => path.startsWith(folder + sep);

/** Under the lock, because `accept` and other cases that saw the change write through the same temporary file. */
async function putBack({ path, copy }: BaselineSnapshot): Promise<void> {
  // On demand, because the library that locks also takes over signals as it loads.
  const { withLock } = await import("../../../support/lock.ts");
  await withLock(path, async (lock) => {
    if (copy) await replaceFileInChunks(path, chunksOf(copy), { beforeRename: lock.check });
    else remove(path);
  });
}

/** Whether only other cases' parts of the file changed. */
async function keepsPartsOf(
  testCase: Case,
  { baselineFile, snapshot: { copy } }: Watched,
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
