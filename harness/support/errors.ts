import { getSystemErrorMap } from "node:util";

/** Where in a user's file something is. Lines count from 1. */
export interface Place {
  file: string;
  line?: number;
}

export function formatPlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** A fault in what the user gave us. It is shown as one message with no stack trace, and the exit code is 2. */
export class InputError extends Error {
  override name = "InputError";
  /** Where a command stands in for a program with other exit codes. */
  exitCode?: number;

  constructor(fault: string, place?: Place) {
    super(place ? `${formatPlace(place)}: ${fault}` : fault);
  }
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why a system call failed, in words ("permission denied"), for a message that names the file itself. */
export function causeOf(error: unknown): string {
  // zlib numbers its errors in its own way.
  if (codeOf(error)?.startsWith("Z_")) return `its compressed data is damaged (${messageOf(error)})`;
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

/** A fault that keeps one case from being judged. The case's verdict is `error`, and the run goes on. */
export class CaseError extends Error {
  override name = "CaseError";
  /** The message quotes the end of a log, so the result needs no other. */
  readonly hasLog: boolean;

  constructor(message: string, { hasLog = false } = {}) {
    super(message);
    this.hasLog = hasLog;
  }
}

/** Whether the system refused a call, as it does for a folder that is closed to us. */
export function isSystemError(error: unknown): error is Error & { syscall: unknown } {
  return error instanceof Error && "syscall" in error && codeOf(error) !== undefined;
}

/** The message for a fault that costs one case, such as a full disk. Any other error is thrown again. */
export function messageOfCaseFault(error: unknown): string {
  if (error instanceof CaseError) return error.message;
  if (!isSystemError(error)) throw error;
  return `cannot ${String(error.syscall)} ${"path" in error ? String(error.path) : "a file"}: ${causeOf(error)}`;
}

/** The list, or an empty one if bad input keeps it from being made. For faults that a case reports itself when it runs. */
export function orNone<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch (error) {
    if (error instanceof CaseError || error instanceof InputError) return [];
    throw error;
  }
}
