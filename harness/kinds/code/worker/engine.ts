// `t.engine`: the suite's engine, run from inside a scenario.

import { writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { commandAdapter } from "../../../exec/adapters/command.ts";
import type { Exit, PreparedJob } from "../../../exec/adapters/engine.ts";
import { callEngine, engineIn } from "../../../exec/adapters/module-engine.ts";
import { engineCrashBehind, isSameCode } from "../../../exec/fatal-code.ts";
import { totalUsage, type Usage } from "../../../exec/usage/usage.ts";
import { CaseError } from "../../../support/errors.ts";
import { importModule } from "../../../support/import-module.ts";
import { fill, fillEach } from "../../../support/placeholders.ts";
import type { EngineRunOptions, ScenarioEngine, StudyRun } from "../api/engine.ts";
import { faultInOptions } from "../api/options.ts";
import { redirect } from "../capture.ts";
import type { SectionRequest } from "../protocol.ts";
import { CaseFolder } from "./case-folder.ts";
import { readEngineInput } from "./engine-inputs.ts";
import { CapturedOutput, withStudyFields } from "./engine-output.ts";
import { CaseEnded, type EventLog } from "./event-log.ts";
import { asModuleWork } from "./pending-work.ts";
import { faultOfThrown } from "./places.ts";

/** The output becomes a string, and V8's cannot be much longer. */
const MOST_MEGABYTES = 400;

const OPTION_NAMES: (keyof EngineRunOptions)[] = ["name", "args", "env", "params", "exitCode", "functions"];

/** Inputs that an engine is reading now. */
const inUse = new Set<string>();
const modules = new Map<string, Record<string, unknown>>();

let uses = 0;
/** The log of the case that is running. A fixture may hold on to the engine of an earlier one. */
let crashLog: EventLog | undefined;
/** Likewise its folder. */
let caseFolder: CaseFolder;

export function noteCrashesIn(log: EventLog | undefined): void {
  crashLog = log;
}

/** How often this worker has been asked for its engine. */
export const engineUses = (): number => uses;

const usages: Usage[] = [];

/** What the engine's runs have used since the last call. */
export const takeEngineUsage = (): Usage => totalUsage(usages.splice(0));

export function scenarioEngine(request: SectionRequest): ScenarioEngine {
  caseFolder = new CaseFolder(`${request.tempPath}-clock`);
  const run = async (input: string, options: EngineRunOptions = {}) => {
    checkOptions("t.engine.run", options);
    if (typeof input !== "string") throw new CaseError("t.engine.run takes the input as text");
    const wanted = options.name ?? `${request.params.name}.in`;
    let name = wanted;
    for (let copy = 2; inUse.has(name); copy++) name = `${copy}-${wanted}`;
    inUse.add(name);
    uses++;
    try {
      return await runEngine(request, input, { ...options, name });
    } finally {
      inUse.delete(name);
    }
  };
  return {
    run,
    runFile: async (path, options = {}) => {
      checkOptions("t.engine.runFile", options);
      const text = readEngineInput(
        resolve(dirname(request.path), path),
        request.params.project ?? "",
        currentFolder(),
      );
      return await run(text, { name: basename(path), ...options });
    },
    module: async <Exports>() => (await moduleOf(request)) as Exports,
  };
}

/** A fixture may hold on to an engine after its first case has gone, so the request's folder will not do. */
const currentFolder = (): string => process.env.PWD ?? process.cwd();

/** The fault is noted at once, so that `.rejects` cannot take it for the engine's. */
function checkOptions(call: string, options: EngineRunOptions): void {
  const fault =
    faultInOptions(call, options, OPTION_NAMES) ??
    (Array.isArray(options.args ?? []) ? undefined : `${call} takes args as a list`);
  if (!fault) return;
  crashLog?.misuse(fault);
  throw new CaseError(fault);
}

/** Lets the module engines that were used end. */
export async function closeEngines(): Promise<void> {
  const used = [...modules.values()];
  modules.clear();
  for (const exports of used) await closerOf(exports)?.close();
}

function closerOf(exports: Record<string, unknown>): { close(): unknown } | undefined {
  return [exports.default, exports].map(Object).find((candidate) => typeof candidate.close === "function");
}

/** Whether an engine may have work going that its `close` will end. */
export const holdsClosableEngine = (): boolean => [...modules.values()].some(closerOf);

export const holdsEngines = (): boolean => modules.size > 0;

async function moduleOf({ engine, params }: SectionRequest): Promise<Record<string, unknown>> {
  if (typeof engine !== "object" || !("module" in engine))
    throw new CaseError("the suite's engine is not a module");
  const path = resolve(params.project ?? "", engine.module);
  const exports = modules.get(path) ?? (await asModuleWork(() => importModule(path), closerOf));
  modules.set(path, exports);
  uses++;
  return exports;
}

async function runEngine(
  request: SectionRequest,
  input: string,
  options: EngineRunOptions & { name: string },
) {
  const output = new CapturedOutput(Math.min(request.settings.maxOutput, MOST_MEGABYTES));
  const job = {
    ...prepare(request, input, options),
    stdout: output.sink("stdout"),
    stderr: output.sink("stderr"),
  };
  const folder = caseFolder;
  // Not the job itself, which would keep its output alive.
  const place = { workdir: job.workdir, input: job.input };
  const { exit, study } = await folder.during(place, () =>
    start(request, job, options, output.overflow.signal),
  );
  usages.push(exit.usage ?? {});
  output.overflow.signal.throwIfAborted();
  const stdout = output.text("stdout");
  const stderr = output.text("stderr");
  const { exitCode = request.settings.exitCode } = options;
  const crash = "crash" in exit ? exit.crash : engineCrashBehind(exit.code, exitCode)?.message;
  if ("code" in exit && !crash && isExpectedExit(exit.code, exitCode)) {
    const read = (name: string) => folder.read(place, name);
    return withStudyFields({ stdout, stderr, exitCode: exit.code, read }, study);
  }
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  if ("crash" in exit || crash) throw crashed(`the engine crashed: ${crash}`);
  const why = exit.note ?? stderr.trim().split("\n").at(-1);
  throw new Error(`the engine's exit code is ${exit.code}, expected ${exitCode}${why ? `: ${why}` : ""}`);
}

/** The crash is noted at once, so that neither `try` nor `.rejects` can take it for the error that was expected. */
function crashed(message: string): Error {
  const error = new CaseError(message);
  crashLog?.note("crash", () => faultOfThrown(error));
  return crashLog ? new CaseEnded(message) : error;
}

function isExpectedExit(code: number, expected: EngineRunOptions["exitCode"]): boolean {
  if (expected === "any") return true;
  return expected === "nonzero" ? code !== 0 : isSameCode(code, expected);
}

function prepare(
  { id, settings, ...request }: SectionRequest,
  text: string,
  options: EngineRunOptions & { name: string },
) {
  const { name } = options;
  const own = Object.fromEntries(
    Object.entries(options.params ?? {}).map(([key, value]) => [key, String(value)]),
  );
  const workdir = currentFolder();
  const params = { ...request.params, workdir, input: name.startsWith("-") ? `./${name}` : name, ...own };
  const input = resolve(workdir, name);
  writeFileSync(input, fill(text, own));
  const env = fillEach({ ...settings.env, ...options.env }, params);
  const stdinName = typeof settings.stdin === "string" ? basename(settings.stdin) : name;
  return {
    id,
    workdir,
    input,
    stdin: settings.stdin ? resolve(workdir, stdinName) : undefined,
    args: [...settings.args, ...(options.args ?? [])].map((argument) => fill(argument, params)),
    env,
    params,
  };
}

async function start(
  request: SectionRequest,
  job: PreparedJob,
  { functions }: EngineRunOptions,
  signal: AbortSignal,
): Promise<{ exit: Exit; study?: Partial<StudyRun> }> {
  const { engine, settings } = request;
  const wrapper = (settings.wrapper ?? []).map((word) => fill(word, job.params));
  if (typeof engine === "object" && "command" in engine) {
    return { exit: await commandAdapter(engine.command).run(job, signal, wrapper) };
  }
  if (wrapper.length > 0) throw new CaseError("a wrapper needs an engine that is a command");
  if (engine === "study") return (await import("./study.ts")).runStudyJob(job, functions);
  const exports = await moduleOf(request);
  const call = async () => await redirect(job, () => callEngine(engineIn(exports), job));
  const reply = await (closerOf(exports) ? call() : asModuleWork(call));
  if ("unusable" in reply) throw new CaseError(reply.unusable);
  return { exit: reply };
}
