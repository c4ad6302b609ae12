// Finds the cases of scenario files by loading them, in a process of its own so that no file can end ours.

import { availableParallelism } from "node:os";
import { basename, dirname } from "node:path";
import { HostPool } from "../../exec/host/pool.ts";
import { type Layer, layerSchema, resolveSettings } from "../../project/config/settings.ts";
import type { DeclaredCase, ScenarioFile } from "../../project/kind.ts";
import type { Warn } from "../../project/warnings/warning.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { fillEach } from "../../support/placeholders.ts";
import { validate } from "../../support/validate.ts";
import { OPTION_NAMES } from "./api/registry.ts";
import { CODE_FILE } from "./files.ts";
import {
  type Collected,
  type CollectRequest,
  type Declared,
  LEAST_SECONDS_OUTSIDE_CASES,
} from "./protocol.ts";

const optionsSchema = layerSchema.pick(
  Object.fromEntries(OPTION_NAMES.map((name) => [name, true])) as Record<(typeof OPTION_NAMES)[number], true>,
);

/** To load fewer files than this takes less time than to start another process. */
const LEAST_FILES_FOR_A_PROCESS = 40;

const LEFT_WORK =
  "a timer, a process or I/O is still pending after it has loaded, and a scenario() that follows would never run; await it, or unref() it";

export interface CodeDetails {
  /** How long the file may take to load, or to tear down its fixtures. */
  secondsOutsideCases: number;
}

/** The cases of each file. One that cannot load is an input error, because no selection could tell what it holds. */
export async function collectCases(
  files: ScenarioFile[],
  warn: Warn,
): Promise<DeclaredCase<CodeDetails>[][]> {
  const hosts = new HostPool();
  const cases = new Map<ScenarioFile, DeclaredCase<CodeDetails>[]>();
  try {
    for (const alike of groupBy(files.map(loadingOf), ({ env }) => JSON.stringify(env)).values()) {
      const loads = batchesOf(alike).map((batch) => load(batch, hosts, warn));
      // In order, so that of several broken files the same one is named each time.
      await Promise.allSettled(loads);
      const collected: Declared[][] = [];
      for (const batch of loads) collected.push(...(await batch));
      for (const [index, { scenario }] of alike.entries())
        cases.set(scenario, casesOf(scenario, collected[index] ?? []));
    }
  } finally {
    await hosts.close();
  }
  return files.map((file) => cases.get(file) ?? []);
}

function loadingOf(scenario: ScenarioFile): Loading {
  const { id, path, suite, inherited } = scenario;
  const { env, timeout } = resolveSettings(inherited);
  const name = basename(path).replace(CODE_FILE, "");
  const placeholders = { id, project: suite.projectRoot, dir: dirname(path), name };
  return {
    scenario,
    env: fillEach(env, placeholders),
    seconds: Math.max(timeout, LEAST_SECONDS_OUTSIDE_CASES),
  };
}

/** One batch for each process that is worth starting. */
function batchesOf(files: Loading[]): Loading[][] {
  const size = Math.max(LEAST_FILES_FOR_A_PROCESS, Math.ceil(files.length / availableParallelism()));
  return Array.from({ length: Math.ceil(files.length / size) }, (_, at) =>
    files.slice(at * size, (at + 1) * size),
  );
}

interface Loading {
  scenario: ScenarioFile;
  env: Record<string, string>;
  seconds: number;
}

async function load(batch: Loading[], hosts: HostPool, warn: Warn): Promise<Declared[][]> {
  const projectRoot = batch[0]?.scenario.suite.projectRoot ?? "";
  const collected: Declared[][] = [];
  const stop = new AbortController();
  const refuse = (fault: string, place?: { file: string; line: number }) => {
    const own = batch[collected.length]?.scenario.file ?? "";
    const file = place ? relativePath(projectRoot, place.file) : own;
    const text = fault.replaceAll(`${projectRoot}/`, "");
    stop.abort(
      new InputError(`cannot load ${file === own ? "it" : own}: ${text}`, { file, line: place?.line }),
    );
  };
  let timer: NodeJS.Timeout | undefined;
  const allowNext = () => {
    clearTimeout(timer);
    const seconds = batch[collected.length]?.seconds;
    if (seconds) timer = setTimeout(() => refuse(`still loading after ${seconds} s`), seconds * 1000);
  };
  let stderr = "";
  allowNext();
  const reply = await hosts.call({
    task: import.meta.resolve("#dist/code-task.js"),
    input: { kind: "collect", paths: batch.map(({ scenario }) => scenario.path) } satisfies CollectRequest,
    cwd: projectRoot,
    env: batch[0]?.env ?? {},
    stdout: () => {},
    stderr: (chunk) => {
      stderr = (stderr + Buffer.from(chunk).toString()).slice(-2000);
    },
    signal: stop.signal,
    onMessage(message) {
      const file = message as Collected;
      if (stop.signal.aborted) return;
      if ("broken" in file) return refuse(file.broken.message, file.broken.place);
      if (file.leftWork) warn(LEFT_WORK, { file: batch[collected.length]?.scenario.file ?? "" });
      collected.push(file.scenarios);
      allowNext();
    },
  });
  clearTimeout(timer);
  if ("died" in reply) {
    const how = "crash" in reply.died ? reply.died.crash : `exit code ${reply.died.code}`;
    collected.length = Math.min(collected.length, batch.length - 1);
    refuse(`the process ended while it loaded (${how})\n${stderr}`.trimEnd());
  }
  stop.signal.throwIfAborted();
  return collected;
}

function casesOf({ file, inherited }: ScenarioFile, declared: Declared[]): DeclaredCase<CodeDetails>[] {
  // Its baselines would otherwise look unused.
  if (declared.length === 0) throw new InputError("it declares no scenario()", { file });
  const lines = new Map<string, number>();
  for (const { name, line } of declared) {
    if (lines.has(name))
      throw new InputError(`line ${lines.get(name)} has a scenario "${name}" too`, { file, line });
    lines.set(name, line);
  }
  const cases = declared.map(({ name, line, suites, layers }) => {
    const outer = [...name.matchAll(/\//g)]
      .map(({ index }) => name.slice(0, index))
      .find((start) => lines.has(start));
    if (outer) throw new InputError(`"${name}" reads as a section of "${outer}"; rename one`, { file, line });
    const own = layers.map((layer) => validate(optionsSchema, layer, () => ({ file, line })));
    const settings = resolveSettings([...inherited.map(forCode), ...own, { outputs: [] }]);
    return { name, line, params: {}, settings, suites };
  });
  const secondsOutsideCases = cases.reduce(
    (most, { settings }) => Math.max(most, settings.timeout),
    LEAST_SECONDS_OUTSIDE_CASES,
  );
  return cases.map((found) => ({ ...found, details: { secondsOutsideCases } }));
}

/** A suite's filters, outputs and steps are meant for its input files. */
function forCode(layer: Layer): Layer {
  return Object.fromEntries(OPTION_NAMES.map((name) => [name, layer[name]]));
}
