import { url as inspectorUrl } from "node:inspector";
import { baseEnvironment } from "../../exec/environment.ts";
import { HostPool, type HostReply, type HostRequest } from "../../exec/host/pool.ts";
import type { HostedModule } from "../../exec/host/protocol.ts";
import type { Scenario } from "../../project/case.ts";
import { redirect } from "./capture.ts";

/** Where sections run: one process, which is started again when it dies. */
export interface Worker {
  call(request: HostRequest): Promise<HostReply>;
  /** Ends the process. The next call starts another. */
  retire(): Promise<void>;
  /** The file that it ran last, whose fixtures it may hold. */
  scenario?: Scenario;
  holdsFixtures?: boolean;
}

export function processWorker(): Worker {
  const hosts = new HostPool();
  return { call: (request) => hosts.call(request), retire: () => hosts.close() };
}

/** Runs sections in our own process, where a debugger can stop in them. Nothing can end an endless loop there. */
export function ownProcessWorker(): Worker {
  return { call: callHere, retire: async () => {} };
}

async function callHere({
  task: url,
  input,
  cwd,
  env,
  signal,
  onMessage,
  ...sinks
}: HostRequest): Promise<HostReply> {
  const task: HostedModule = await import(url);
  const before = { cwd: process.cwd(), env: { ...process.env }, exit: Reflect.get(process, "exit") };
  // The first call copies process.env, so it must come before the case's variables are set.
  baseEnvironment();
  try {
    return await new Promise<HostReply>((settle, fail) => {
      process.chdir(cwd);
      Object.assign(process.env, { PWD: cwd }, env);
      process.exit = (code) => {
        settle({ died: { code: Number(code ?? 0) } });
        throw new Error(`process.exit(${code ?? ""}) was called`);
      };
      signal.addEventListener("abort", () => settle({ died: { crash: "stopped" } }));
      // Reporters get a turn first, so that a name is out before its case can bring the process down.
      setImmediate(() => {
        const running = redirect(sinks, () => task.default(input, (message) => onMessage?.(message)));
        running.then((value) => settle({ value }), fail);
      });
    });
  } finally {
    process.exit = before.exit;
    process.chdir(before.cwd);
    for (const name of Object.keys(process.env)) if (!(name in before.env)) delete process.env[name];
    Object.assign(process.env, before.env);
  }
}

/** Whether a debugger may be attached. Time at a breakpoint must not count towards a timeout. */
export const isDebugged = (): boolean => inspectorUrl() !== undefined;
