import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../../input/text.ts";
import type { FileNames } from "../process/command.ts";
import { type EvaluationParameters, parseParameters } from "../protocol/parameters.ts";
import { uniformResults } from "../protocol/results.ts";
import {
  JOB_FILES,
  type JobStart,
  type LazyDriver,
  type LazySettings,
  listJobs,
  openLazyDriver,
  readJob,
  writeJsonAtomically,
} from "./store.ts";

/** Writes the results file: the real one if its job has finished, else fail values. Returns whether it is real. */
export function answer(script: string, files: FileNames): boolean {
  const lazy = openLazyDriver(script);
  const text = readText(files.parameters);
  const asked = parseParameters(text, files.parameters);
  for (const parameters of asked) checkNames(parameters, lazy.settings);

  const folder = join(lazy.jobs, jobKey(asked, lazy.settings));
  if (existsSync(folder)) {
    const job = readJob(folder);
    if (job.outcome === "done" || job.outcome === "reported") {
      copyFileSync(join(folder, JOB_FILES.results), files.results);
      return true;
    }
    if (job.state === "failed") {
      const log = join(folder, JOB_FILES.log);
      console.error(
        `${basename(script)}: evaluation ${asked[0]?.evaluation} failed: ${job.reason}; see ${log}`,
      );
    }
  } else if (isBelowMaxRunning(lazy)) {
    const start = {
      evaluations: asked.map(({ evaluation }) => evaluation),
      driver: lazy.settings.driver,
      // Some drivers take a tag from these names.
      files: { parameters: basename(files.parameters), results: basename(files.results) },
      started: new Date().toISOString(),
      host: hostname(),
      pid: process.pid,
    };
    if (claimJob(folder, start, text)) startJob(script, folder, start);
  }
  writeFileSync(files.results, uniformResults(asked, lazy.settings.failValue));
  return false;
}

function checkNames({ variables, functions }: EvaluationParameters, { inputs, outputs }: LazySettings): void {
  const check = (what: string, expected: string[], found: string[]): void => {
    if (expected.length === 0 || expected.join(" ") === found.join(" ")) return;
    throw new Error(`expected the ${what} ${expected.join(", ")}, but the study has ${found.join(", ")}`);
  };
  check("inputs", inputs.toSorted(), variables.map(([name]) => name).sort());
  // Results are read by position, so their order matters.
  check(
    "outputs",
    outputs,
    functions.map(([name]) => name),
  );
}

/** A digest of all that decides the results. The evaluation's id and the file's dialect do not. */
export function jobKey(
  asked: readonly EvaluationParameters[],
  { driver }: Pick<LazySettings, "driver">,
): string {
  const keyParts = asked.map(({ variables, functions, derivatives, components, metadata }) => [
    variables,
    functions,
    derivatives,
    components.map(([, value]) => value),
    metadata.map(([, value]) => value),
  ]);
  return createHash("sha256")
    .update(JSON.stringify([driver.text, keyParts]))
    .digest("hex")
    .slice(0, 32);
}

function isBelowMaxRunning(lazy: LazyDriver): boolean {
  const { maxRunning } = lazy.settings;
  return !maxRunning || listJobs(lazy).filter(({ state }) => state === "running").length < maxRunning;
}

/** Creates the job's folder, unless another caller was first. The rename is atomic, so exactly one of them succeeds. */
function claimJob(folder: string, start: JobStart, parameters: string): boolean {
  mkdirSync(join(folder, ".."), { recursive: true });
  const tempFolder = join(mkdtempSync(`${folder}.draft-`), "job");
  try {
    // A subfolder gets the usual permissions, whereas mkdtemp's own folder is closed to the user's group.
    mkdirSync(tempFolder);
    writeJsonAtomically(join(tempFolder, JOB_FILES.start), start);
    writeFileSync(join(tempFolder, JOB_FILES.parameters), parameters);
    renameSync(tempFolder, folder);
    return true;
  } catch (error) {
    if (existsSync(folder)) return false;
    throw error;
  } finally {
    rmSync(join(tempFolder, ".."), { recursive: true });
  }
}

function startJob(script: string, folder: string, start: JobStart): void {
  const log = openSync(join(folder, JOB_FILES.log), "a");
  const program = fileURLToPath(import.meta.resolve("#dist/lazy-job.js"));
  const child = spawn(process.execPath, [program, script, folder], {
    // The study may delete the folder that we run in.
    cwd: folder,
    detached: true,
    stdio: ["ignore", log, log],
    windowsHide: true,
  });
  child.unref();
  closeSync(log);
  if (child.pid) writeJsonAtomically(join(folder, JOB_FILES.start), { ...start, pid: child.pid });
}
