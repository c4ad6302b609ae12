import type { StudyContext } from "../../context.ts";
import type { Evaluation, Interface, InterfaceSetup, Response } from "../interface.ts";
import { Cache } from "./cache.ts";
import { restartOf } from "./restart.ts";
import { identityKey } from "./restart-format.ts";

/** Past this, direct functions are cheaper to run again than to remember. */
const MAX_DIRECT_CACHE_BYTES = 2 ** 27;

interface SharedCache {
  cache: Cache;
  /** The calls whose evaluations have rows in the cache, and have not ended. */
  running: Set<Promise<unknown>>;
}

/** Models with the same interface and labels share a cache. */
const cachesByStudy = new WeakMap<StudyContext, Map<string, SharedCache>>();

/** Answers from the cache or the restart file where it can. Other evaluations run, and are recorded as each ends. */
export function withCacheAndRestart(target: Interface, setup: InterfaceSetup): Interface {
  const { study, block, variables, responses } = setup;
  const restart = restartOf(study);
  const caches = cachesByStudy.get(study) ?? new Map<string, SharedCache>();
  cachesByStudy.set(study, caches);
  const direct = block.has("direct");
  const key = identityKey({
    id: setup.id ?? null,
    direct,
    drivers: block.get("analysis_drivers").strings,
    components: block.find("analysis_components")?.strings ?? [],
    inputFilter: block.find("input_filter")?.string ?? null,
    outputFilter: block.find("output_filter")?.string ?? null,
    variables,
    responses,
  });
  const deactivated = block.find("deactivate");
  const writesRestart = (!direct || restart.requested) && !deactivated?.has("restart_file");
  // Without the cache, a restart record is reused only for the same evaluation id, so the id joins the point.
  const byId = deactivated?.has("evaluation_cache") ?? false;
  const pointOf = ({ point, id }: Evaluation): readonly number[] => (byId ? [...point, id] : point);
  if (byId && direct && !restart.requested) return target;

  const { cache, running } = caches.get(key) ?? createCacheFromRestart();

  function createCacheFromRestart(): SharedCache {
    const shared: SharedCache = {
      cache: new Cache(variables.length + Number(byId), responses.length),
      running: new Set(),
    };
    caches.set(key, shared);
    for (const { evaluation, response } of restart.recorded.filter((record) => record.key === key)) {
      shared.cache.fill(shared.cache.reserve(pointOf(evaluation), evaluation), response);
    }
    if (restart.recorded.length > 0 && shared.cache.rows === 0) {
      study.notice(
        block,
        `"${restart.source}" has no evaluations of an interface with this id, these drivers and these labels`,
      );
    }
    return shared;
  }

  function noticePending(): void {
    study.notice(
      block,
      'some evaluations have no result yet, so these results are not final; see "basecheck lazy status", then run again',
    );
    if (restart.drewSeed)
      study.notice(
        block,
        'give the method a "seed", or run again with --read-restart: otherwise it draws other points',
      );
  }

  const evaluate: Interface["evaluate"] = async (evaluations, onDone) => {
    if (writesRestart) restart.open();
    const cacheIsFull = direct && cache.bytes > MAX_DIRECT_CACHE_BYTES;
    const firstRow = cache.rows;
    const newIndexes: number[] = [];
    const duplicates: { index: number; row: number }[] = [];
    evaluations.forEach((evaluation, index) => {
      const row = cache.find(pointOf(evaluation), evaluation);
      if (row >= 0) {
        duplicates.push({ index, row });
        return;
      }
      newIndexes.push(index);
      if (!cacheIsFull) cache.reserve(pointOf(evaluation), evaluation);
    });
    // A duplicate may be of an evaluation that another call is still running.
    const needsOtherCalls = duplicates.some(({ row }) => row < firstRow && cache.isRunning(row));
    const awaited = needsOtherCalls ? [...running] : [];

    const results = Array<Response>(evaluations.length);
    const finish = (index: number, response: Response): void => {
      results[index] = response;
      onDone(index, response);
    };
    const toRun = newIndexes.map((index) => evaluations[index] as Evaluation);
    const call = target.evaluate(toRun, (k, response) => {
      if (!cacheIsFull) cache.fill(firstRow + k, response);
      if (response.pending) noticePending();
      else if (writesRestart) restart.append({ key, evaluation: toRun[k] as Evaluation, response });
      finish(newIndexes[k] as number, response);
    });
    running.add(call);
    try {
      await call;
    } catch (error) {
      if (!cacheIsFull) for (const k of newIndexes.keys()) cache.withdraw(firstRow + k);
      throw error;
    } finally {
      running.delete(call);
    }
    await Promise.all(awaited);
    for (const { index, row } of duplicates) finish(index, cache.read(row));
    return results;
  };
  return { chunkSize: target.chunkSize, evaluate };
}
