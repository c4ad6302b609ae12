// Takes what code in this process prints, without touching what other code prints meanwhile.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Sink } from "../../exec/adapters/engine.ts";
import type { Captured } from "./api/context.ts";

type Sinks = Record<"stdout" | "stderr", Sink>;

const current = new AsyncLocalStorage<{ sinks: Sinks; open: boolean } | undefined>();
let active = 0;
let restore: (() => void)[] = [];

/** Sends all that `action` writes through `process.stdout`, `process.stderr` and `console` to `sinks`. */
export async function redirect<Value>(sinks: Sinks, action: () => Value): Promise<Awaited<Value>> {
  if (active === 0) restore = [intercept("stdout"), intercept("stderr")];
  active++;
  const target = { sinks, open: true };
  try {
    return await current.run(target, action);
  } finally {
    target.open = false;
    active--;
    if (active === 0) {
      for (const undo of restore) undo();
      // An enabled AsyncLocalStorage slows down every promise.
      current.disable();
    }
  }
}

export async function capture<Value>(action: () => Value): Promise<Captured<Awaited<Value>>> {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const into = (list: Buffer[]) => (chunk: string | Uint8Array) => void list.push(Buffer.from(chunk));
  try {
    const value = await redirect({ stdout: into(chunks.stdout), stderr: into(chunks.stderr) }, action);
    return {
      value,
      stdout: Buffer.concat(chunks.stdout).toString(),
      stderr: Buffer.concat(chunks.stderr).toString(),
    };
  } catch (error) {
    // Nobody can assert on it now, and it may explain the failure.
    for (const name of ["stdout", "stderr"] as const) process[name].write(Buffer.concat(chunks[name]));
    throw error;
  }
}

function intercept(name: keyof Sinks): () => void {
  const stream = process[name];
  const original: typeof stream.write = Reflect.get(stream, "write");
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    const target = current.getStore();
    if (!target?.open) return Reflect.apply(original, stream, [chunk, ...rest]);
    current.run(undefined, () => target.sinks[name](chunk));
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
  return () => {
    stream.write = original;
  };
}
