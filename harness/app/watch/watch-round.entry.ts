// One round of --watch. It has a process of its own, because Node cannot load a changed config or module twice.
import "../kinds.ts";
import { once } from "node:events";
import { allCases } from "../../project/case.ts";
import { findConfig } from "../../project/config/load.ts";
import type { Selected } from "../../run/select/open.ts";
import { InputError } from "../../support/errors.ts";
import { interruptible } from "../../support/interrupt.ts";
import { printable } from "../../support/text.ts";
import { type RunArguments, runOnce } from "../cli/run-once.ts";
import { withSelectedArguments } from "../cli/selection-options.ts";
import { affected, type CaseHashes, takeSnapshot } from "./snapshot.ts";

export interface RoundRequest {
  args: RunArguments;
  /** The hashes of the cases when they last ran. */
  caseHashes: CaseHashes;
}

export interface RoundReply {
  /** Whether it printed anything. */
  printed: boolean;
  /** Unset when the project could not be read. */
  paths?: string[];
  /** Unset when the cases could not be run. */
  caseHashes?: CaseHashes;
}

async function round({ args, caseHashes: before }: RoundRequest, signal: AbortSignal): Promise<RoundReply> {
  let paths: string[] | undefined;
  const runAffected = async (selected: Selected): Promise<RoundReply> => {
    const look = () => takeSnapshot(selected, findConfig(args.config), args.variant);
    const snapshot = await look();
    const { caseHashes } = snapshot;
    paths = snapshot.paths;
    const cases = affected(selected, caseHashes, before);
    if (cases.length === 0) return { printed: false, paths, caseHashes };
    const filtered = selected.filtered || cases.length < selected.cases.length;
    await runOnce({ ...selected, cases, filtered }, args, signal);

    // A set-up may build the engine, and that must not start the next round.
    const built = allCases(selected.scenarios).filter(({ scenario }) => scenario.suite.setup.length > 0);
    const after = built.length > 0 ? (await look()).caseHashes : {};
    for (const { id } of built) {
      if (caseHashes[id] && after[id]) caseHashes[id].engine = after[id].engine;
    }
    return { printed: true, paths, caseHashes };
  };
  try {
    return await withSelectedArguments(args, runAffected);
  } catch (error) {
    console.error(error instanceof InputError ? printable(error.message) : error);
    return { printed: true, paths };
  }
}

const [request] = await once(process, "message");
const orphaned = new AbortController();
process.on("disconnect", () => orphaned.abort());
const reply = await interruptible((signal) => round(request, AbortSignal.any([signal, orphaned.signal])));
process.send?.(reply, () => process.connected && process.disconnect());
