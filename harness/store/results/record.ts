// The shape of a stored record, as far as its readers rely on it. Fields that they only pass on are not checked.
// A run reads every case's record twice, and zod would add a twentieth to the time of short cases.
import { VERDICTS } from "./verdicts.ts";

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => typeof value === "number";
const isVerdict: Check = (value) => typeof value === "string" && Object.hasOwn(VERDICTS, value);
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

function objectWith(fields: Record<string, Check>): Check {
  const checks = Object.entries(fields);
  return (value) => isObject(value) && checks.every(([key, check]) => check(value[key]));
}

const isTexts = listOf(isText);
const isHashedFile = objectWith({ file: isText, hash: isText });

const isComparison = objectWith({
  usedRules: listOf(isNumber),
  rules: isObject,
  differences: listOf(isObject),
  counts: isObject,
  values: isObject,
});

const isOutput = objectWith({
  name: isText,
  state: isText,
  tst: optional(isHashedFile),
  base: optional(isHashedFile),
  comparison: optional(isComparison),
  report: optional(isTexts),
});

const USAGE = {
  cpuMs: optional(isNumber),
  peakMemoryMb: optional(isNumber),
  memoryRangeMb: optional(listOf(isNumber)),
};

export const isResult = objectWith({
  ...USAGE,
  id: isText,
  verdict: isVerdict,
  message: optional(isText),
  suite: isText,
  scenario: isText,
  name: isText,
  file: isText,
  tags: isTexts,
  durationMs: isNumber,
  growth: optional(listOf(isObject)),
  outputs: listOf(isOutput),
  tail: optional(objectWith({ text: isText, file: isText })),
  stdoutTail: optional(objectWith({ text: isText, file: isText })),
  basis: optional(objectWith({ engineInputs: optional(isObject) })),
  sections: optional(isTexts),
  notes: optional(isTexts),
  gone: optional(isTexts),
});

const isExit = objectWith({ code: isNumber });
const isAbort = objectWith({ verdict: isVerdict, message: isText });

const isRun = objectWith({
  ending: (ending) => (isObject(ending) && "code" in ending ? isExit : isAbort)(ending),
  durationMs: isNumber,
  usage: optional(objectWith(USAGE)),
  folders: objectWith({ project: isText, workdir: optional(isText), run: optional(isText) }),
  missing: isTexts,
  raw: isTexts,
});

export const isRecord = objectWith({ files: isTexts, results: listOf(isResult), run: optional(isRun) });
