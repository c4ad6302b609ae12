// Calls a module engine in this process.
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { messageOf } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import type { Engine, EngineReply, EngineResult, Exit, Job, PreparedJob } from "./engine.ts";

export async function callEngine(engine: Engine, data: PreparedJob): Promise<Exit | { unusable: string }> {
  const job: Job = {
    ...data,
    get text() {
      return decodeText(readFileSync(data.input));
    },
  };
  let reply: EngineReply;
  try {
    reply = await engine.run(job);
  } catch (error) {
    job.stderr(`${inspect(error)}\n`);
    return { code: 1, note: `the engine threw: ${messageOf(error)}` };
  }
  const result = typeof reply === "string" || reply instanceof Uint8Array ? { stdout: reply } : (reply ?? {});
  if (!isResult(result)) {
    const shown = inspect(reply, { depth: 0, maxArrayLength: 5, breakLength: Number.POSITIVE_INFINITY });
    return { unusable: `the engine returned ${shown}; it must return text or { stdout, stderr, exitCode }` };
  }
  if (result.stdout) job.stdout(result.stdout);
  if (result.stderr) job.stderr(result.stderr);
  const code = result.exitCode ?? Number(process.exitCode ?? 0);
  process.exitCode = undefined;
  return { code };
}

export function engineIn(exports: Record<string, unknown>): Engine {
  const found = [exports.default, exports]
    .map((candidate) => (typeof candidate === "function" ? { run: candidate } : candidate))
    .find(
      (candidate) =>
        typeof candidate === "object" &&
        candidate !== null &&
        "run" in candidate &&
        typeof candidate.run === "function",
    );
  if (!found) throw new Error("it must export a function run(job), or one as its default");
  return found as Engine;
}

/** Unknown fields are refused, because they would never be compared and so could be wrong unnoticed. */
function isResult(value: unknown): value is EngineResult {
  if (typeof value !== "object" || Object.getPrototypeOf(value) !== Object.prototype) return false;
  return Object.entries(value ?? {}).every(([key, field]) => {
    if (key === "exitCode") return field === undefined || Number.isInteger(field);
    return (
      /^std(out|err)$/.test(key) &&
      (field === undefined || typeof field === "string" || field instanceof Uint8Array)
    );
  });
}
