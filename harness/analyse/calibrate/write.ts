import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../../project/config/project.ts";
import { discover } from "../../project/discover.ts";
import type { RunOptions } from "../../run/context.ts";
import { ResultStore } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { causeOf, codeOf } from "../../support/errors.ts";
import { replaceFile } from "../../support/files.ts";
import { calibrationFolder } from "../evidence/stores.ts";
import type { Calibration } from "./calibrate.ts";
import { runQuietly } from "./gather.ts";

export type Writing = { outcome: "written" | "unchanged" } | { outcome: "refused"; reason: string };

/**
 * Puts each proposal into its scenario. With `confirm`, the changed scenarios then run once more, and one that fails
 * gets its old bytes back: no stored result can show what an engine makes of new comment lines.
 */
export async function writeHeaders(
  calibrations: Calibration[],
  project: Project,
  confirm?: RunOptions,
): Promise<Map<Calibration, Writing>> {
  const writings = new Map<Calibration, Writing>();
  for (const it of calibrations) if (it.bytes) writings.set(it, await swap(it, it.original, it.bytes));
  const written = calibrations.filter((it) => writings.get(it)?.outcome === "written");
  if (!confirm || written.length === 0) return writings;

  let faults: Map<string, string> | undefined;
  try {
    faults = await faultsInRun(written, project, confirm);
  } finally {
    for (const it of written) {
      const reason = faults ? faults.get(it.scenario.id) : "it could not be run";
      if (reason === undefined || !it.bytes) continue;
      const undone = await swap(it, it.bytes, it.original);
      const left = undone.outcome === "refused" ? `; the new header is still there, as ${undone.reason}` : "";
      writings.set(it, { outcome: "refused", reason: reason + left });
    }
  }
  return writings;
}

async function swap({ scenario: { path } }: Calibration, from: Buffer, to: Buffer): Promise<Writing> {
  if (from.equals(to)) return { outcome: "unchanged" };
  try {
    if (!readFileSync(path).equals(from)) return { outcome: "refused", reason: "the file changed meanwhile" };
    await replaceFile(path, [to]);
    return { outcome: "written" };
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return { outcome: "refused", reason: `the file cannot be written: ${causeOf(error)}` };
  }
}

async function faultsInRun(
  written: Calibration[],
  project: Project,
  options: RunOptions,
): Promise<Map<string, string>> {
  const ids = new Set(written.flatMap(({ covered }) => covered.map(({ id }) => id)));
  const scenarios = await discover(project);
  const cases = scenarios.flatMap((scenario) => scenario.cases).filter(({ id }) => ids.has(id));
  const results = new ResultStore(project, join(calibrationFolder(project), "written"));
  const summary = await runQuietly({ project, scenarios, cases, filtered: true }, { ...options, results });
  const failed = summary.cases.filter(
    ({ id, verdict }) => ids.has(id) && VERDICTS[verdict].fails && verdict !== "new",
  );
  return new Map(
    failed.map(({ scenario, id, verdict, message }) => [
      scenario,
      `with the new header, ${id} gave ${verdict}: ${message}. If the engine prints or misreads comments, set "comment": false; else use more --runs`,
    ]),
  );
}
