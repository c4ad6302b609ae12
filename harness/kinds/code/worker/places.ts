// Finds the user's own line in a stack trace.
import { findSourceMap } from "node:module";
import { dirname, isAbsolute, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import type { Fault } from "../protocol.ts";

type Place = Required<Fault>["place"];

/** Something whose stack says where it was made. */
export interface Trace {
  stack?: string;
}

const OWN_FOLDER = dirname(import.meta.filename) + sep;
const OWN_URL = new URL(".", import.meta.url).href;
const MOST_CALLERS = 8;

/** Cheap until its stack is read, which is when source maps are applied. */
export function traceHere(depth: number): Trace {
  const trace = {};
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  Error.captureStackTrace(trace, traceHere);
  Error.stackTraceLimit = usual;
  return trace;
}

/** The user's frames, from the innermost. */
export function placesIn({ stack }: Trace): Place[] {
  const frames = String(stack).matchAll(
    /^\s+at (?:async )?(?:[^(\n]*? \((.+):(\d+):\d+\)|(.+):(\d+):\d+)$/gm,
  );
  return [...frames]
    .map(([, inner, innerLine, file = inner ?? "", line = innerLine]) => ({
      file: file.startsWith("file:") ? fileURLToPath(file) : file,
      line: Number(line),
    }))
    .filter(
      ({ file }) =>
        isAbsolute(file) && !file.startsWith(OWN_FOLDER) && !file.includes(`${sep}node_modules${sep}`),
    );
}

/** The callers' files from the innermost, each with a way to its line. It costs far less than `placesIn`. */
export function callers(depth: number): { file: string; line: () => number }[] {
  const usual = Reflect.get(Error, "prepareStackTrace");
  Error.prepareStackTrace = (_, sites) => sites;
  const sites = traceHere(depth).stack as unknown as NodeJS.CallSite[];
  Error.prepareStackTrace = usual;
  return sites.flatMap((site) => {
    const name = site.getFileName() ?? "";
    const line = () => {
      const row = site.getLineNumber() ?? 1;
      const column = site.getColumnNumber() ?? 1;
      const origin = findSourceMap(name)?.findOrigin(row, column);
      return origin && "lineNumber" in origin ? origin.lineNumber : row;
    };
    const isOurs = name.startsWith("node:") || name.startsWith(OWN_URL);
    if (isOurs) return [];
    return { file: name.startsWith("file:") ? fileURLToPath(name) : name, line };
  });
}

/** A fault at the innermost of the user's frames, with the calls that led there. */
export function faultAt(trace: Trace, text: string, more: string[] = []): Fault {
  const [message = "", ...rest] = text.trimEnd().split("\n");
  const [place, ...outer] = placesIn(trace);
  const calls = outer.slice(0, MOST_CALLERS).map(({ file, line }) => `called from ${file}:${line}`);
  return { message, place, details: [...rest, ...more, ...calls] };
}

/** The fault that a thrown value stands for. */
export function faultOfThrown(thrown: unknown, lead = ""): Fault {
  if (!(thrown instanceof Error)) return { message: `${lead}${inspect(thrown)} was thrown` };
  const { name, message, cause } = thrown;
  const because =
    cause === undefined ? [] : [`cause: ${cause instanceof Error ? cause.message : inspect(cause)}`];
  return faultAt(thrown, `${lead}${/^(Input|Case)Error$/.test(name) ? "" : `${name}: `}${message}`, because);
}
