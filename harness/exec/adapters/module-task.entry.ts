// The host's side of a module engine: loads the module once, and gives it each job.

import { messageOf } from "../../support/errors.ts";
import { importModule, lineOfError } from "../../support/import-module.ts";
import { measureOwnUsage } from "../usage/own-usage.ts";
import type { Engine } from "./engine.ts";
import type { ModuleCall, ModuleReply } from "./module.ts";
import { callEngine, engineIn } from "./module-engine.ts";

let engine: Engine | undefined;

export default async function runJob({ path, job: data }: ModuleCall): Promise<ModuleReply> {
  try {
    engine ??= engineIn(await importModule(path));
  } catch (error) {
    return { broken: messageOf(error), line: lineOfError(error, path) };
  }
  const used = measureOwnUsage();
  const reply = await callEngine(engine, {
    ...data,
    stdout: (chunk) => process.stdout.write(chunk),
    stderr: (chunk) => process.stderr.write(chunk),
  });
  return "code" in reply ? { ...reply, usage: used() } : reply;
}

export function close(): unknown {
  return engine?.close?.();
}
