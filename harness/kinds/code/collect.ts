// Finds the cases of scenario files by loading them, in a process of its own so that no file can end ours.

import { availableParallelism } from "node:os";
import { HostPool } from "../../exec/host/pool.ts";
import { type Case, caseId, placeholdersOf, type Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { type Layer, layerSchema, resolveSettings } from "../../project/config/settings.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { fillEach } from "../../support/placeholders.ts";
import { validate } from "../../support/validate.ts";
import { OPTION_NAMES } from "./api/registry.ts";
import {
  type Collected,
  type CollectRequest,
  type Declared,
  LEAST_SECONDS_OUTSIDE_CASES,
} from "./protocol.ts";

const optionsSchema = layerSchema.pick(
  Object.fromEntries(OPTION_NAMES.map((name) => [name, true])) as Record<(typeof OPTION_NAMES)[number], true>,
);

/** Fewer load sooner than another process starts. */
const LEAST_FILES_FOR_A_PROCESS = 40;

/** Each file, with the settings that the config gives it. */
export type CodeFiles = Map<Scenario, Layer[]>;

/** Gives each file its cases. One that cannot load is an input error, because no selection could tell what it holds. */
export async function collectCases(files: CodeFiles, project: Project): Promise<void> {
  const hosts = new HostPool();
  try {
    const withEnv = [...files].map(([scenario, inherited]) => {
      const settings = resolveSettings(inherited);
      const values = placeholdersOf(
        { id: scenario.id, name: "", scenario, line: 1, params: {}, settings },
        project,
      );
      const env = fillEach(settings.env, values);
      return { scenario, inherited, env, seconds: Math.max(settings.timeout, LEAST_SECONDS_OUTSIDE_CASES) };
    });
    for (const alike of groupBy(withEnv, ({ env }) => JSON.stringify(env)).values()) {
      const size = Math.max(LEAST_FILES_FOR_A_PROCESS, Math.ceil(alike.length / availableParallelism()));
      const batches = groupBy([...alike.entries()], ([index]) => Math.floor(index / size));
      const loading = [...batches.values()].map((batch) =>
        load(
          batch.map(([, it]) => it),
          hosts,
          project,
        ),
      );
      // In order, so that of several broken files the same one is named each time.
      await Promise.allSettled(loading);
      const collected: Declared[][] = [];
      for (const batch of loading) collected.push(...(await batch));
      for (const [index, { scenario, inherited }] of alike.entries()) {
        scenario.cases = casesOf(scenario, collected[index] ?? [], inherited);
      }
    }
  } finally {
    await hosts.close();
  }
}

interface Loading {
  scenario: Scenario;
  env: Record<string, string>;
  seconds: number;
}

async function load(batch: Loading[], hosts: HostPool, project: Project): Promise<Declared[][]> {
  const collected: Declared[][] = [];
  const stop = new AbortController();
  const refuse = (fault: string, place?: { file: string; line: number }) => {
    const own = batch[collected.length]?.scenario.file ?? "";
    const file = place ? relativePath(project.root, place.file) : own;
    const text = fault.replaceAll(`${project.root}/`, "");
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
    cwd: project.root,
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

function casesOf(scenario: Scenario, declared: Declared[], inherited: Layer[]): Case[] {
  const { file } = scenario;
  // Its baselines would otherwise look unused.
  if (declared.length === 0) throw new InputError("it declares no scenario()", { file });
  const lines = new Map<string, number>();
  for (const { name, line } of declared) {
    if (lines.has(name))
      throw new InputError(`line ${lines.get(name)} has a scenario "${name}" too`, { file, line });
    lines.set(name, line);
  }
  return declared.map(({ name, line, suites, layers }) => {
    const outer = [...name.matchAll(/\//g)]
      .map(({ index }) => name.slice(0, index))
      .find((start) => lines.has(start));
    if (outer) throw new InputError(`"${name}" reads as a section of "${outer}"; rename one`, { file, line });
    const own = layers.map((layer) => validate(optionsSchema, layer, () => ({ file, line })));
    const settings = resolveSettings([...inherited.map(forCode), ...own, { outputs: [] }]);
    return { id: caseId(scenario.id, name), name, scenario, line, params: {}, settings, suites };
  });
}

/** A suite's filters, outputs and steps are meant for its input files. */
function forCode(layer: Layer): Layer {
  return Object.fromEntries(OPTION_NAMES.map((name) => [name, layer[name]]));
}
