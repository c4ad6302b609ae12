import { readFileSync } from "node:fs";
import { join } from "node:path";
import { allCases } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { discover } from "../../project/discover.ts";
import type { SessionOptions } from "../../run/session.ts";
import { ResultStore } from "../../store/results/store.ts";
import { VERDICTS } from "../../store/results/verdicts.ts";
import { causeOf, codeOf } from "../../support/errors.ts";
import { replaceFile } from "../../support/replace-file.ts";
import { calibrationFolder } from "../evidence/stores.ts";
import type { Calibration } from "./calibrate.ts";
import { runQuietly } from "./runs.ts";

export type Writing = { outcome: "written" | "unchanged" } | { outcome: "refused"; reason: string };

/**
 * Puts each proposal into its scenario. With `confirm`, the changed scenarios then run once more, and one that fails
 * gets its old bytes back: only a run can show whether the engine prints or misreads the new comment lines.
 */
export async function writeHeaders(
  calibrations: Calibration[],
  project: Project,
  confirm?: SessionOptions,
): Promise<Map<Calibration, Writing>> {
  const writings = new Map<Calibration, Writing>();
  for (const calibration of calibrations)
    if (calibration.bytes)
      writings.set(calibration, swap(calibration, calibration.original, calibration.bytes));
  const written = calibrations.filter((calibration) => writings.get(calibration)?.outcome === "written");
  if (!confirm || written.length === 0) return writings;

  let faults: Map<string, string> | undefined;
  try {
    faults = await faultsInRun(written, project, confirm);
  } finally {
    for (const calibration of written) {
      const reason = faults ? faults.get(calibration.scenario.id) : "it could not be run";
      if (reason === undefined || !calibration.bytes) continue;
      const undone = swap(calibration, calibration.bytes, calibration.original);
      const left = undone.outcome === "refused" ? `; the new header is still there, as ${undone.reason}` : "";
      writings.set(calibration, { outcome: "refused", reason: reason + left });
    }
  }
  return writings;
}

function swap({ scenario: { path } }: Calibration, from: Buffer, to: Buffer): Writing {
  if (from.equals(to)) return { outcome: "unchanged" };
  try {
    if (!readFileSync(path).equals(from)) return { outcome: "refused", reason: "the file changed meanwhile" };
    replaceFile(path, to);
    return { outcome: "written" };
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return { outcome: "refused", reason: `the file cannot be written: ${causeOf(error)}` };
  }
}

async function faultsInRun(
  written: Calibration[],
  project: Project,
  options: SessionOptions,
): Promise<Map<string, string>> {
  const ids = new Set(written.flatMap(({ covered }) => covered.map(({ id }) => id)));
  const scenarios = await discover(project);
  const cases = allCases(scenarios).filter(({ id }) => ids.has(id));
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
