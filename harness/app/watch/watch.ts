import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { EXIT } from "../../support/exit-codes.ts";
import { changeStampOf, statOf } from "../../support/file-stamp.ts";
import { findFiles } from "../../support/find-files.ts";
import type { RunArguments } from "../cli/run-once.ts";
import type { CaseHashes } from "./snapshot.ts";
import type { RoundReply, RoundRequest } from "./watch-round.entry.ts";

const POLL_MS = 200;
/** The share of a processor that waiting may use, however many files there are. */
const MOST_LOAD = 0.1;
/** File times are coarser than the clock. */
const CLOCK_SLACK_MS = 20;

type Stamps = Map<string, string>;

/** Runs the selection, and then what each change affects, until it is interrupted. */
export async function watch(args: RunArguments, signal: AbortSignal): Promise<number> {
  let caseHashes: CaseHashes = {};
  let stamps: Stamps = new Map();
  let readAt = 0;
  while (!signal.aborted) {
    const startedAt = Date.now() - CLOCK_SLACK_MS;
    const reply = await runRound({ args, caseHashes }, signal);
    if (signal.aborted) break;
    const paths = reply.paths ?? withNewFiles([...stamps.keys()], readAt);
    if (paths.length === 0) return EXIT.unusable;
    if (reply.paths) readAt = startedAt;
    caseHashes = reply.caseHashes ?? caseHashes;
    if (reply.printed) console.error("\nWatching for changes; Ctrl-C ends it.");
    // What changed while the round ran counts as a change after it.
    const known = stamps;
    stamps = new Map(paths.map((path) => [path, known.get(path) ?? stampOf(path, startedAt)]));
    stamps = await nextChange(stamps, signal);
  }
  return EXIT.interrupted;
}

async function runRound(request: RoundRequest, signal: AbortSignal): Promise<RoundReply> {
  const child = fork(new URL(import.meta.resolve("#dist/watch-round.js")));
  let reply: RoundReply = { printed: true };
  child.on("message", (message: RoundReply) => {
    reply = message;
  });
  const stop = () => child.kill("SIGINT");
  signal.addEventListener("abort", stop);
  // A failure to send means that the process is ending.
  child.send(request, () => {});
  await once(child, "close").finally(() => signal.removeEventListener("abort", stop));
  return reply;
}

/**
 * Waits until a file has changed and the changes have stopped, as after a build. It polls, because the system's
 * file events miss what other machines write to a shared disk.
 */
async function nextChange(before: Stamps, signal: AbortSignal): Promise<Stamps> {
  let last = before;
  for (let changed = false; !signal.aborted; ) {
    const started = performance.now();
    const now: Stamps = new Map([...last.keys()].map((path) => [path, stampOf(path)]));
    const moved = [...now].some(([path, stamp]) => last.get(path) !== stamp);
    if (changed && !moved) break;
    changed ||= moved;
    last = now;
    await sleep(Math.max(POLL_MS, (performance.now() - started) / MOST_LOAD), null, { signal }).catch(
      () => {},
    );
  }
  return last;
}

/** A file that is newer than `notAfter` gets a stamp that it can never match. */
function stampOf(path: string, notAfter = Number.POSITIVE_INFINITY): string {
  const stat = statOf(path);
  return stat && stat.ctimeMs > notAfter ? "newer" : changeStampOf(stat);
}

/** When the project cannot be read, the fault may lie in a file or folder that is too new to be known. */
function withNewFiles(paths: string[], since: number): string[] {
  const search = (pattern: string, cwd: string) =>
    findFiles(cwd, pattern, { absolute: true, only: "both", skipDotFiles: true, skipUnreadable: true });
  const fresh = paths.flatMap((path) => search("*", path)).filter((path) => stampOf(path, since) === "newer");
  return [...new Set([...paths, ...fresh, ...fresh.flatMap((path) => search("**", path))])];
}
