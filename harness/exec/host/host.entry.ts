// A reusable process that runs JavaScript for the harness, so that an endless loop or a crash costs one case.
import { setImmediate as settle } from "node:timers/promises";
import { busyCount, type Call, type HostedModule, type HostMessage } from "./protocol.ts";

const streams = [process.stdout, process.stderr];
// Taken now, because the code under test may replace them.
const writers = streams.map((stream) => stream.write.bind(stream));
const send = process.send?.bind(process) as (message: HostMessage) => void;
const startFolder = process.cwd();
const startEnv = { ...process.env };
const tasks = new Map<string, HostedModule>();

// Output must be out before a crash, and an endless loop must not pile it up in memory. Node has no public way to ask.
for (const stream of streams) Reflect.get(stream, "_handle")?.setBlocking?.(true);

process.on("message", (call: Call) => void serve(call));
process.on("disconnect", () => void close());

async function serve({ task: url, input, cwd, env, endMark }: Call): Promise<void> {
  const task: HostedModule = tasks.get(url) ?? (await import(url));
  tasks.set(url, task);
  process.chdir(cwd);
  setEnvironment({ ...startEnv, PWD: cwd, ...env });
  const busyBefore = busyCount();
  const value = await task.default(input, (message) => send({ type: "sent", message }));
  // A rejection that nobody handles must end this call, not the next.
  await settle();
  // The case's folder is about to be renamed, which Windows refuses while a process stands in it.
  process.chdir(startFolder);
  for (const write of writers) write(endMark);
  send({ type: "returned", value, tidy: task.judgesTidiness || busyCount() <= busyBefore });
}

function setEnvironment(wanted: NodeJS.ProcessEnv): void {
  for (const name of Object.keys(process.env)) if (!(name in wanted)) delete process.env[name];
  for (const [name, value] of Object.entries(wanted))
    if (process.env[name] !== value) process.env[name] = value;
}

async function close(): Promise<void> {
  for (const task of tasks.values()) await task.close?.();
  process.exit();
}
