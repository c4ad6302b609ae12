// The files that a case's output depends on, besides its input.

import { readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Case, commandsOf, inputNameOf } from "../../project/case.ts";
import { STATE_FOLDER, type Suite } from "../../project/config/project.ts";
import { DEFAULT_SEED } from "../../project/seed.ts";
import { hashOf, hashOfData } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { statOf } from "../../support/file-stamp.ts";
import { isFile, isFolder } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { fill, fillEach } from "../../support/placeholders.ts";
import type { SessionOptions } from "../session.ts";
import { leavesWorkdir, pathsNamedBy } from "./named-files.ts";
import type { RecentAnswers } from "./recent-answers.ts";

const NOT_INGREDIENTS = [STATE_FOLDER, ".git"];
const MOST_FILES_IN_A_FOLDER = 5000;

/** We cannot tell all that goes into a case, so its engine must run. The message says why. */
export class Uncacheable extends Error {}

/** The files that `engine.files` stands for. */
export function engineFiles({ engine, places, projectRoot }: Suite): string[] {
  const options = { absolute: true, ignore: NOT_INGREDIENTS.map((name) => `**/${name}/**`) };
  return (engine === "study" ? [] : (engine.files ?? [])).flatMap((pattern) => {
    const path = resolve(projectRoot, pattern);
    if (isFile(path)) return path;
    const found = isFolder(path) ? findFiles(path, "**", options) : findFiles(projectRoot, pattern, options);
    // A misspelt name would leave a library unwatched.
    if (found.length === 0) throw new InputError(`engine.files: nothing matches "${pattern}"`, places.engine);
    return found;
  });
}

/** A hash of our own build. A chunk has its hash in its name, so only the other files need to be read. */
export async function ownBuild(): Promise<string> {
  const folder = dirname(fileURLToPath(import.meta.resolve("#dist/cli.js")));
  const names = readdirSync(folder)
    .filter((name) => /\.c?js$/.test(name))
    .sort();
  const entries = names.filter((name) => !/-([A-Z\d]{8}\.js|[a-f\d]{8}\.cjs)$/.test(name));
  const hashes = await Promise.all(entries.map((name) => hashOf({ path: join(folder, name) })));
  return hashOfData(JSON.stringify([names, hashes]));
}

/** What a case's commands and `env` say, with the placeholders filled. */
export interface CaseWords {
  commands: string[][];
  env: Record<string, string>;
}

export function wordsOf(testCase: Case, engine: Suite["engine"], options: SessionOptions): CaseWords {
  const { scenario, settings, placeholders } = testCase;
  const late = {
    input: inputNameOf(scenario),
    slots: String(settings.slots),
    seed: String(options.seed ?? DEFAULT_SEED),
  };
  const commands = commandsOf(testCase, engine, options.wrapper);
  return {
    commands: commands.map((command) => command.map((word) => fill(word, late))),
    env: fillEach(settings.env, { ...placeholders, ...late }),
  };
}

/** The files and folders that the case's words name. Its `PATH` counts through the programs that are found on it. */
export function namedPaths(
  { scenario }: Case,
  { commands, env }: CaseWords,
  recent: RecentAnswers,
): string[] {
  const { PATH: searchPath = process.env.PATH ?? "", ...variables } = env;
  // A program's own path starts at the project.
  const leaving = [...commands.flatMap((command) => command.slice(1)), ...Object.values(env)].find(
    leavesWorkdir,
  );
  if (leaving) throw new Uncacheable(`"${leaving}" leads out of the case's folder; start it at {project}`);
  return pathsNamedBy([...commands.flat(), ...Object.values(variables)], {
    folders: [scenario.suite.projectRoot, dirname(scenario.path)],
    searchPath,
    recent,
  });
}

/** A file, or all the files below a folder. It stops early at a huge one, such as /tmp. */
export function filesAt(top: string): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const visit = (path: string): void => {
    const stat = statOf(path);
    if (stat?.isFile()) files.push(path);
    if (files.length + seen.size > MOST_FILES_IN_A_FOLDER)
      throw new Uncacheable(`it names the folder ${top}, which has over ${MOST_FILES_IN_A_FOLDER} files`);
    if (!stat?.isDirectory() || seen.has(realpathSync(path))) return;
    seen.add(realpathSync(path));
    for (const name of readdirSync(path).sort()) if (!NOT_INGREDIENTS.includes(name)) visit(join(path, name));
  };
  visit(top);
  return files;
}
