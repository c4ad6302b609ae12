import { spawnSync } from "node:child_process";
import { constants } from "node:os";
import { resolve } from "node:path";
import { requireProgram } from "../../exec/adapters/command.ts";
import type { Project } from "../../project/config/project.ts";
import { causeOf, InputError, messageOf } from "../../support/errors.ts";
import { importModule, lineOfError } from "../../support/import-module.ts";
import { fill } from "../../support/placeholders.ts";
import type { Tool } from "./built-in.ts";

/** The config's tools. They run in the current folder, with our own terminal. */
export function configuredTools({ tools, root }: Project): Record<string, Tool> {
  const entries = Object.entries(tools).map(([name, tool]) => {
    const run = async (args: string[]) =>
      "command" in tool ? runProgram(name, tool.command, args, root) : runModule(tool.module, args, root);
    const target = "command" in tool ? tool.command.join(" ") : tool.module;
    return [name, { description: tool.description ?? target, run }];
  });
  return Object.fromEntries(entries);
}

function runProgram(name: string, command: string[], args: string[], root: string): number {
  const [program = "", ...own] = command.map((word) => fill(word, { project: root }));
  requireProgram(program, root, { file: `tool ${name}` });
  const path = /[\\/]/.test(program) ? resolve(root, program) : program;
  const { status, signal, error } = spawnSync(path, [...own, ...args], { stdio: "inherit" });
  if (error) throw new InputError(`could not start ${program}: ${causeOf(error)}`);
  // As a shell reports it.
  return signal ? 128 + constants.signals[signal] : (status ?? 1);
}

async function runModule(file: string, args: string[], root: string): Promise<number> {
  const path = resolve(root, file);
  const { default: main } = await importModule(path).catch((error: unknown) => {
    throw new InputError(`cannot load it: ${messageOf(error)}`, { file, line: lineOfError(error, path) });
  });
  if (typeof main !== "function")
    throw new InputError("its default export must be a function of the arguments", { file });
  const code: unknown = await main(args);
  return typeof code === "number" ? code : Number(process.exitCode ?? 0);
}
