import { engineCrashBehind, isSameCode } from "../exec/fatal-code.ts";
import type { Stream } from "../exec/supervise.ts";
import { tailOf } from "../exec/tail.ts";
import type { RunSettings } from "../project/case.ts";
import { bytesOf, type Content, sizeOf } from "../support/content.ts";
import { CaseError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import type { RunStep, Step } from "./workers/step.ts";

const LARGEST_MEGABYTES = 256;

type Patterns = Pick<RunSettings, "mustMatch" | "mustNotMatch">;

export const checkStep: Step<{ patterns: Patterns; streams: Record<Stream, Content> }, string | undefined> = {
  name: "check",
  run: ({ patterns, streams }) => failedPattern(patterns, streams),
  describe: () => "trying mustMatch and mustNotMatch",
  reads: ({ streams }) => Object.values(streams),
  hasRegex: () => true,
};

/** Why `mustMatch` or `mustNotMatch` fails, if one does. They see stdout and stderr before any filter. */
export async function failedCheck(
  { mustMatch = [], mustNotMatch = [] }: RunSettings,
  streams: Record<Stream, Content>,
  runStep: RunStep,
) {
  if (mustMatch.length + mustNotMatch.length === 0) return undefined;
  return runStep(checkStep, { patterns: { mustMatch, mustNotMatch }, streams });
}

async function failedPattern(
  { mustMatch = [], mustNotMatch = [] }: Patterns,
  streams: Record<Stream, Content>,
) {
  const texts: { stream: string; text: string }[] = [];
  for (const [stream, content] of Object.entries(streams)) {
    texts.push({ stream, text: decodeText(await bytesToMatch(stream, content)).replace(/\r\n?/g, "\n") });
  }
  const lacking = mustMatch.find((source) => !texts.some(({ text }) => new RegExp(source, "m").test(text)));
  if (lacking !== undefined) return `the output must match /${lacking}/, and does not`;
  for (const source of mustNotMatch) {
    for (const { stream, text } of texts) {
      const at = text.search(new RegExp(source, "m"));
      if (at < 0) continue;
      const before = text.slice(0, at).split("\n");
      const line = (before.at(-1)?.slice(-100) ?? "") + (text.slice(at, at + 100).split("\n")[0] ?? "");
      return `the output must not match /${source}/, and line ${before.length} of ${stream} does: ${line}`;
    }
  }
  return undefined;
}

/** A regex needs the whole of an output in memory. */
export function bytesToMatch(name: string, content: Content): Promise<Buffer> {
  if (sizeOf(content) <= LARGEST_MEGABYTES << 20) return bytesOf(content);
  throw new CaseError(`${name} is too large to match: the limit is ${LARGEST_MEGABYTES} MB`);
}

/** Why the engine skipped the case, if its exit code says that it did. Its last line is likely the reason. */
export function skippedByEngine(
  code: number,
  { skipExitCode }: RunSettings,
  streams: Record<Stream, Content>,
): string | undefined {
  if (!isSameCode(code, skipExitCode)) return undefined;
  const lastLine = (tailOf(streams.stderr) || tailOf(streams.stdout)).split("\n").at(-1);
  return `the engine skipped it with exit code ${code}${lastLine ? `: ${lastLine}` : ""}`;
}

export function wrongExit(
  { code, note }: { code: number; note?: string },
  { exitCode, skipExitCode }: RunSettings,
): string | undefined {
  const crash = engineCrashBehind(code, exitCode);
  if (crash) return crash.message;
  const isExpected =
    exitCode === "nonzero" ? code !== 0 && !isSameCode(code, skipExitCode) : isSameCode(code, exitCode);
  if (isExpected) return undefined;
  const expected = exitCode === "nonzero" ? "any but 0" : exitCode;
  return `exit code ${code}, expected ${expected}${note ? `: ${note}` : ""}`;
}
