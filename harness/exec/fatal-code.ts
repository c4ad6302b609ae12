// A shell, `mpirun` or a container survives its program's crash, and tells of it only by an exit code.
import { constants } from "node:os";
import { realTimeSignal } from "./signals.ts";

/** A shell exits with this plus the number of the signal that ended its command. */
const SIGNAL_BASE = 128;
/** These stop a program, wake it or pass it by. */
const HARMLESS_SIGNALS = /^SIG(CHLD|CONT|INFO|STOP|TSTP|TTIN|TTOU|URG|WINCH)$/;
// Windows has another number for SIGABRT, and its POSIX shells use the usual one.
const FATAL_SIGNALS = Object.entries({ ...constants.signals, SIGABRT: 6 }).filter(
  ([name]) => !HARMLESS_SIGNALS.test(name),
);

/** Any code from 0xC0000000 to 0xCFFFFFFF is an exception too. */
const WINDOWS_EXCEPTIONS = new Map([
  [0x40000015, "abort"],
  [0x80000002, "misaligned data"],
  [0x80000003, "breakpoint"],
  [0xc0000005, "access violation"],
  [0xc0000094, "integer division by zero"],
  [0xc00000fd, "stack overflow"],
  [0xc0000135, "DLL not found"],
  [0xc0000374, "heap corruption"],
  [0xc0000409, "abort or buffer overrun"],
  [0xe0434352, "uncaught .NET exception"],
  [0xe06d7363, "uncaught C++ exception"],
]);

/** What a shell, `env`, `timeout` or a container answers when it cannot start its program. */
const FAILED_STARTS = new Map([
  [126, "could not be run"],
  [127, "was not found"],
]);

export interface Crash {
  message: string;
  signal?: string;
}

/** The crash that an exit code stands for, unless that very code is expected. */
export function crashBehind(code: number, expected?: number | string): Crash | undefined {
  if (isSameCode(code, expected)) return undefined;
  const [signal = realTimeSignal(code - SIGNAL_BASE)] =
    FATAL_SIGNALS.find(([, number]) => SIGNAL_BASE + number === code) ?? [];
  if (signal) return { message: `exit code ${code}, which stands for signal ${signal}`, signal };
  const unsigned = code >>> 0;
  const name = WINDOWS_EXCEPTIONS.get(unsigned);
  if (!name && unsigned >>> 28 !== 0xc) return undefined;
  const exception = `0x${unsigned.toString(16).toUpperCase()}${name ? ` (${name})` : ""}`;
  return { message: `exit code ${code}, which stands for the Windows exception ${exception}` };
}

/** The same for the engine. One that never started has not failed in the way that a scenario may expect. */
export function engineCrashBehind(code: number, expected?: number | string): Crash | undefined {
  const fault = isSameCode(code, expected) ? undefined : FAILED_STARTS.get(code);
  return fault
    ? { message: `exit code ${code}, which stands for a program that ${fault}` }
    : crashBehind(code, expected);
}

/** Windows' codes have 32 bits, which some programs show with a sign and others without. */
export const isSameCode = (code: number, expected?: number | string): boolean =>
  typeof expected === "number" && code >>> 0 === expected >>> 0;
