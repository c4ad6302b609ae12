import { parentPort } from "node:worker_threads";
import { packError, packed, type Reply, unpacked } from "./messages.ts";

/** The far end of a `Thread`: answers each of its calls. */
export function serve<Request>(answer: (request: Request) => unknown): void {
  const reply = async (request: Request): Promise<Reply> => {
    try {
      return { value: packed(await answer(unpacked(request))) };
    } catch (error) {
      return { error: packError(error) };
    }
  };
  parentPort?.on("message", (request: Request) => {
    void reply(request).then((message) => parentPort?.postMessage(message));
  });
  parentPort?.postMessage({ value: "ready" } satisfies Reply);
}
