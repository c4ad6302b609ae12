import { readdirSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { withProgram } from "../../exec/adapters/open.ts";
import { findProgram } from "../../exec/process.ts";
import { wrongExit } from "../../judge/checks.ts";
import type { Execution } from "../../judge/execution.ts";
import { type Case, commandsOf } from "../../project/case.ts";
import type { Suite } from "../../project/config/project.ts";
import type { Fingerprint } from "../../project/fingerprint.ts";
import { hashOf, hashOfData } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { isFile, isFolder } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";
import { fill } from "../../support/placeholders.ts";
import type { Session } from "../session.ts";
import { OutputCache } from "./output-cache.ts";

type CacheSession = Pick<Session, "project" | "options" | "workspace">;

export interface CacheRequest {
  testCase: Case;
  fingerprint: Fingerprint;
  /** The input as the engine would get it. */
  engineInput: () => Buffer;
}

/** Decides what may come from the cache in one run. A stale hit is a false pass, so in doubt the engine runs. */
export class RunCache {
  readonly #session: CacheSession;
  readonly #outputs: OutputCache;
  readonly #memo = new Map<unknown, Promise<unknown>>();
  readonly #undeclared = new Set<Suite>();

  constructor(session: CacheSession) {
    this.#session = session;
    this.#outputs = new OutputCache(session.project, () => session.workspace.tempPath());
  }

  /** The case's output from the cache, or else from `run`. */
  async through(request: CacheRequest, run: () => Promise<Execution>): Promise<Execution> {
    const key = await this.#keyOf(request);
    const hit = key && (await this.#outputs.get(key));
    if (hit) return hit;
    const execution = await run();
    // A wrong exit code may be the machine's fault, as when no licence was free.
    const clean = "code" in execution.ending && !wrongExit(execution.ending, request.testCase.settings);
    if (key && clean) await this.#outputs.put(key, execution);
    return execution;
  }

  /** Returns the warnings for the run's report. */
  close(): string[] {
    this.#outputs.trim();
    return [...this.#undeclared].map(
      ({ name }) =>
        `suite "${name}" is not cached: list what its engine is made of in engine.files, or give []`,
    );
  }

  async #keyOf({ testCase, fingerprint, engineInput }: CacheRequest): Promise<string | undefined> {
    const { options, project } = this.#session;
    const { settings, scenario } = testCase;
    const { engine } = withProgram(scenario.suite, options.program);
    // A retry or a repeat must really run. In the scenario's own folder, the engine may read undeclared files.
    if (options.retries || options.repeat || settings.workdir === "scenario") return undefined;
    if (engine !== "study" && !engine.files) {
      this.#undeclared.add(scenario.suite);
      return undefined;
    }
    if (engine === "study") {
      const { isSelfContained } = await import("../../../engine/index.ts");
      if (!isSelfContained(String(engineInput()))) return undefined;
    }
    const commands = commandsOf(testCase, engine, options.wrapper);
    const words = commands.flatMap((command) => command.map((word, at) => [word, at] as const));
    const parts = await Promise.all([
      this.#once("build", ownBuild),
      this.#once(scenario.suite, () => this.#engineParts(scenario.suite)),
      ...words.map(([word, at]) =>
        this.#once(JSON.stringify([word, at > 0 || settings.env.PATH]), () =>
          this.#hashOfWord(word, at, testCase),
        ),
      ),
    ]);
    const { timeout, idleTimeout, maxOutput } = settings;
    const conditions = [timeout, idleTimeout, maxOutput, options.seed];
    return hashOfData(
      JSON.stringify([
        testCase.id,
        project.root,
        fingerprint.scenario,
        fingerprint.inputs,
        commands,
        conditions,
        parts,
      ]),
    );
  }

  /** The content of the program that a command starts, or of a file that an argument names by its full path. */
  async #hashOfWord(word: string, position: number, { settings }: Case): Promise<string | undefined> {
    const { root } = this.#session.project;
    const searchPath = settings.env.PATH && fill(settings.env.PATH, { project: root });
    const program = position === 0 ? findProgram(word, root, searchPath) : undefined;
    const path = program ?? word;
    return isAbsolute(path) && isFile(path) ? hashOf({ path }) : undefined;
  }

  async #engineParts({ engine, places }: Suite): Promise<unknown> {
    if (engine === "study") return process.version;
    const { root } = this.#session.project;
    const paths = (engine.files ?? []).flatMap((pattern) => {
      const found = engineFilesAt(root, pattern);
      // A misspelt name would leave a library unwatched.
      if (found.length === 0)
        throw new InputError(`engine.files: nothing matches "${pattern}"`, places.engine);
      return found;
    });
    const variables = (engine.variables ?? []).map((name) => process.env[name]);
    return hashOfData(
      JSON.stringify([await hashesOfFiles(paths), variables, "module" in engine && process.version]),
    );
  }

  #once(key: unknown, compute: () => Promise<unknown>): Promise<unknown> {
    if (!this.#memo.has(key)) this.#memo.set(key, compute());
    return this.#memo.get(key) as Promise<unknown>;
  }
}

const NOT_ENGINE_FILES = ["**/.basecheck/**", "**/.git/**"];

/** The files that one of `engine.files` stands for: itself, all in a folder, or what a glob matches. */
function engineFilesAt(root: string, pattern: string): string[] {
  const path = resolve(root, pattern);
  if (isFile(path)) return [path];
  const options = { absolute: true, ignore: NOT_ENGINE_FILES };
  return isFolder(path) ? findFiles(path, "**", options) : findFiles(root, pattern, options);
}

/** A hash of our own build. A chunk has its hash in its name, so only the other files need to be read. */
async function ownBuild(): Promise<string> {
  const folder = dirname(fileURLToPath(import.meta.resolve("#dist/cli.js")));
  const names = readdirSync(folder)
    .filter((name) => /\.c?js$/.test(name))
    .sort();
  const entries = names.filter((name) => !/-[A-Z\d]{8}\.js$/.test(name)).map((name) => join(folder, name));
  return hashOfData(JSON.stringify([names, await hashesOfFiles(entries)]));
}

async function hashesOfFiles(paths: string[]): Promise<string[]> {
  const hashes: string[] = [];
  for (const path of paths) hashes.push(path, await hashOf({ path }));
  return hashes;
}
