import type { Readable } from "node:stream";
import type { Exit } from "../adapters/engine.ts";

export interface StartOptions {
  cwd: string;
  /** A variable whose value is `undefined` is unset. */
  env: NodeJS.ProcessEnv;
  /** A file to read from. Stdin is empty without it. */
  stdin?: string;
  /** Stderr arrives as part of stdout. Where there are real pipes they share one, which keeps their order. */
  mergeStderr?: boolean;
}

/** A program that has just started. Except on Windows, it leads a session and a process group of its own. */
export interface Child {
  /** Unset when it could not start, which `exited` then tells. */
  pid?: number;
  exited: Promise<Exit>;
  stdout: Readable | null;
  stderr: Readable | null;
}
