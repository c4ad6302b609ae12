import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { reasonOf, StudyInputError } from "../../errors.ts";
import { commandFault, findProgram, quote, splitWords, WINDOWS } from "../process/command.ts";
import { expandWildcards } from "../process/work-directory.ts";
import { isResultsNumber } from "../protocol/results.ts";
import { FORMAT, type LazySettings, openLazyDriver, stateFolderOf, writeJsonAtomically } from "./store.ts";

const SCRIPT_HEADER = "A lazy driver, written by basecheck lazy wrap.";

/**
 * Writes a lazy driver into `studyFolder`, and returns the interface block that uses it.
 * Wrapping again changes the settings and keeps the jobs.
 */
export function wrap(name: string, settings: LazySettings, studyFolder: string): string {
  const script = join(studyFolder, WINDOWS ? `${name}.cmd` : name);
  if (!/^\w[\w.-]*$/.test(name))
    throw new StudyInputError(`the name "${name}" may hold only letters, digits, "_", "." and "-"`);
  if (existsSync(script) && !isLazyScript(script)) {
    throw new StudyInputError(`"${basename(script)}" exists and is not a lazy driver; choose another --name`);
  }
  const state = stateFolderOf(script);
  // This throws if a newer release wrote the state, whose jobs this one might misread.
  if (existsSync(join(state, "settings.json"))) openLazyDriver(script);
  checkSettings(settings, script);

  const linkFiles = [...new Set([...settings.linkFiles, ...filesNamedBy(settings.driver.text, studyFolder)])];
  mkdirSync(state, { recursive: true });
  writeJsonAtomically(join(state, "settings.json"), { ...FORMAT, ...settings, linkFiles });
  writeFileSync(script, scriptText(), { mode: 0o755 });
  return [
    "interface",
    `  analysis_drivers = '${basename(script)}'`,
    `    ${WINDOWS ? "system" : "fork"}`,
    "      parameters_file = 'params.in'",
    "      results_file = 'results.out'",
    "",
  ].join("\n");
}

function isLazyScript(script: string): boolean {
  try {
    return readFileSync(script, "utf8").includes(SCRIPT_HEADER);
  } catch {
    return false;
  }
}

function checkSettings({ driver, failValue, linkFiles, copyFiles }: LazySettings, script: string): void {
  const studyFolder = dirname(script);
  // Dakota must be able to read the fail value too, and it accepts fewer ways to write a number.
  if (!isResultsNumber(failValue) || /^[+-]nan|inity|[dq]|[\d.][+-]/i.test(failValue)) {
    throw new StudyInputError(`the fail value must be a number, NaN or Inf, not "${failValue}"`);
  }
  const templates = [...linkFiles, ...copyFiles].flatMap((pattern) => {
    const paths = expandWildcards(pattern, studyFolder);
    if (paths.length === 0) throw new StudyInputError(`there is no "${pattern}" to link or copy`);
    return paths;
  });
  try {
    const fault = commandFault(driver);
    if (fault) throw new Error(fault);
    const [program = ""] = driver.shell ? [] : splitWords(driver.text);
    if (resolve(studyFolder, program) === script) throw new Error("it is the lazy driver itself");
    const provided = templates.some((path) => basename(path) === normalize(program).split(sep)[0]);
    if (program && !provided) findProgram(program, { work: studyFolder, studyFolder }, process.env.PATH);
  } catch (error) {
    throw new StudyInputError(`cannot wrap "${driver.text}": ${reasonOf(error)}`);
  }
}

/** Each job has a folder of its own, in which `python3 sim/run.py` works only when `sim` is linked. */
function filesNamedBy(driver: string, studyFolder: string): string[] {
  const words = commandFault({ text: driver, shell: false, verbatim: false })
    ? driver.split(/\s+/)
    : splitWords(driver);
  return words.flatMap((word, i) => {
    // The shell writes to what follows ">", and jobs must not share that file.
    if (isAbsolute(word) || words[i - 1]?.endsWith(">") || !existsSync(join(studyFolder, word))) return [];
    const [top = "."] = normalize(word).split(sep);
    if (top === ".." && i > 0) {
      throw new StudyInputError(
        `"${word}" would not be found from a job's own folder; give its absolute path`,
      );
    }
    return top === "." || top === ".." ? [] : [top];
  });
}

function scriptText(): string {
  const words = [process.execPath, fileURLToPath(import.meta.resolve("#dist/lazy-driver.js"))];
  if (WINDOWS) return `@rem ${SCRIPT_HEADER}\r\n@${words.map((word) => `"${word}"`).join(" ")} "%~f0" %*\r\n`;
  return `#!/bin/sh\n# ${SCRIPT_HEADER}\nexec ${words.map(quote).join(" ")} "$0" "$@"\n`;
}
