import { CaseError, InputError } from "../../support/errors.ts";
import { HostPool } from "../host/pool.ts";
import type { Adapter, Exit, PreparedJob } from "./engine.ts";

export interface ModuleCall {
  path: string;
  job: Omit<PreparedJob, "stdout" | "stderr">;
}

/** `broken` is a module that cannot load, and `unusable` a reply that cannot be compared. */
export type ModuleReply = Exit | { broken: string; line?: number } | { unusable: string };

/** Runs a module's engine in host processes. `file` is its name in messages. */
export function moduleAdapter(path: string, file: string): Adapter {
  const hosts = new HostPool();
  const task = import.meta.resolve("#dist/module-task.js");
  return {
    async run({ id, workdir, input, stdin, args, env, params, stdout, stderr }, signal, wrapper) {
      if (wrapper.length > 0) throw new CaseError("a wrapper needs an engine that is a command");
      const call: ModuleCall = { path, job: { id, workdir, input, stdin, args, env, params } };
      const reply = await hosts.call({ task, input: call, cwd: workdir, env, stdout, stderr, signal });
      if ("died" in reply) {
        const { died } = reply;
        return "crash" in died ? died : { crash: `the engine ended its process with exit code ${died.code}` };
      }
      const value = reply.value as ModuleReply;
      if ("broken" in value)
        throw new InputError(`cannot load it: ${value.broken}`, { file, line: value.line });
      if ("unusable" in value) throw new CaseError(value.unusable);
      return value;
    },
    close: () => hosts.close(),
  };
}
