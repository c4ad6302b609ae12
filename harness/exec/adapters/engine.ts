import type { Usage } from "../usage/usage.ts";

/** The program under test. A module engine exports one of these, or just its `run` function. */
export interface Engine {
  run(job: Job): EngineReply | Promise<EngineReply>;
  /** Called once, when no more cases will come. */
  close?(): void | Promise<void>;
}

/** One case, ready to run. */
export interface Job extends PreparedJob {
  /** The input as text. */
  readonly text: string;
}

export interface PreparedJob {
  id: string;
  /** The case's own folder. It holds the input and the declared files, and takes what the engine writes. */
  workdir: string;
  /** The path of the input, with the subtest's lines switched and the matrix point filled in. */
  input: string;
  /** The path of the file to feed on stdin, if any. */
  stdin?: string;
  args: string[];
  /** The case's own environment variables. */
  env: Record<string, string>;
  /** The matrix point, and the other placeholders: `dir`, `name`, `project` and so on. */
  params: Record<string, string>;
  stdout: Sink;
  stderr: Sink;
}

export type Sink = (chunk: string | Uint8Array) => void;

/** Text is short for `{ stdout: text }`. */
// biome-ignore lint/suspicious/noConfusingVoidType: an engine that only prints has no return statement
export type EngineReply = EngineResult | string | Uint8Array | void;

export interface EngineResult {
  /** Added to what was printed. */
  stdout?: string | Uint8Array;
  stderr?: string | Uint8Array;
  /** 0 when unset. */
  exitCode?: number;
}

/** How a process ended. */
export type Exit = ({ code: number; note?: string } | { crash: string; signal?: string }) & { usage?: Usage };

/** An engine as the runner holds it: in another process, which ends when `signal` aborts. */
export interface Adapter {
  run(job: PreparedJob, signal: AbortSignal, wrapper: string[]): Promise<Exit>;
  close(): Promise<void>;
}
