// Runs one job of a lazy driver, detached from the study, and records how it ended: lazy-job.js SCRIPT FOLDER
import { copyFileSync, existsSync, rmSync, utimes, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../input/text.ts";
import { describeStatus, isCrash, Launcher } from "../process/launcher.ts";
import { expandWildcards, prepareFolder } from "../process/work-directory.ts";
import { parseParameters } from "../protocol/parameters.ts";
import { parseResults } from "../protocol/results.ts";
import {
  HEARTBEAT_MS,
  JOB_FILES,
  type JobOutcome,
  openLazyDriver,
  readJob,
  writeJsonAtomically,
} from "./store.ts";

const [script = "", folder = ""] = process.argv.slice(2);
const pathOf = (name: keyof typeof JOB_FILES): string => join(folder, JOB_FILES[name]);

async function run(launcher: Launcher): Promise<Omit<JobOutcome, "ended">> {
  const { studyFolder, settings } = openLazyDriver(script);
  const { driver, files } = readJob(folder);
  const work = pathOf("work");
  const sources = (patterns: string[]): string[] =>
    patterns.flatMap((pattern) => {
      const paths = expandWildcards(pattern, studyFolder);
      if (paths.length === 0) throw new Error(`there is no "${pattern}" to put into its folder`);
      return paths;
    });
  // Copies first: a file in both lists is one that the driver may change.
  prepareFolder(work, { link: [], copy: sources(settings.copyFiles), replace: false });
  prepareFolder(work, { link: sources(settings.linkFiles), copy: [], replace: false });
  for (const name of [files.parameters, files.results]) rmSync(join(work, name), { force: true });
  copyFileSync(pathOf("parameters"), join(work, files.parameters));

  const status = await launcher.run({ command: driver, folders: { work, studyFolder }, files });
  const ending = `the driver ${describeStatus(status)}`;
  if (isCrash(status, driver)) throw new Error(ending);
  if (!existsSync(join(work, files.results))) throw new Error(`${ending}, and wrote no results file`);
  const text = readText(join(work, files.results));
  const asked = parseParameters(readText(pathOf("parameters")), pathOf("parameters"));
  const results = parseResults(text, asked, false);
  writeFileSync(pathOf("results"), text, { flush: true });
  return results.includes("fail")
    ? { outcome: "reported", reason: 'the driver reported "fail"' }
    : { outcome: "done" };
}

// The heartbeat shows that the job is alive. Missing one is harmless, so errors are ignored.
setInterval(() => utimes(pathOf("start"), new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
const launcher = new Launcher();
const outcome = await run(launcher).catch((error: Error) => ({ outcome: "broken", reason: error.message }));
writeJsonAtomically(pathOf("outcome"), { ...outcome, ended: new Date().toISOString() });
await launcher.close();
