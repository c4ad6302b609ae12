// `toMatchBaseline`. It is synchronous, so that no missing `await` can hide a difference.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  type CompareOptions,
  type CompareSettings,
  compareSync,
  describeComparison,
} from "../../compare/index.ts";
import { ByteReader } from "../../compare/input/byte-reader.ts";
import { checkNotPointer, checkUndamaged } from "../../compare/input/not-output.ts";
import { lostNumberInText } from "../../judge/accept/lost-numbers.ts";
import { formatRecord } from "../../kinds/code/api/record.ts";
import {
  FIRST_LINE,
  formatPart,
  hasParts,
  parseParts,
  type StoredPart,
} from "../../store/baselines/parts.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { describeIgnored, gitIgnoreRules } from "../../support/git-ignored.ts";
import { type Lock, withLockSync } from "../../support/lock.ts";
import { replaceFile } from "../../support/replace-file.ts";
import { currentTest, type Task } from "./current-test.ts";

/** What we use of the state that Vitest gives a matcher. */
export interface MatcherState {
  isNot: boolean;
  testPath?: string;
  currentTestName?: string;
  snapshotState?: object;
  task?: Task;
}

const DEFAULT_NAME = "value";
/** Which test took each baseline, and in which of its attempts. */
const owners = new Map<string, { id: string; attempt: string }>();
/** The files that git was asked about. */
const askedGit = new Set<string>();

const isCi = (): boolean => !/^(|0|false)$/i.test(process.env.CI ?? "");

export function updateMode({ snapshotState }: Pick<MatcherState, "snapshotState">): string {
  // Older releases have only the private name.
  const { snapshotUpdateState, _updateSnapshot }: Record<string, string | undefined> = Object(snapshotState);
  return isCi() ? "none" : (snapshotUpdateState ?? _updateSnapshot ?? "none");
}

export function toMatchBaseline(
  this: MatcherState,
  actual: unknown,
  ...args: [name?: string, settings?: CompareSettings] | [settings: CompareSettings]
) {
  const [output = DEFAULT_NAME, given] =
    typeof args[0] === "object" ? [undefined, args[0]] : (args as [string?, CompareSettings?]);
  const { testPath } = this;
  const { task, name } = currentTest(this);
  if (this.isNot) throw new Error("toMatchBaseline cannot be used with not");
  if (!testPath || !name)
    throw new Error(
      "toMatchBaseline can be used only inside a test, and in a concurrent one only with its own expect",
    );
  const path = join(dirname(testPath), "__baselines__", `${basename(testPath)}.base`);
  const file = relativePath(process.cwd(), path);
  claim(JSON.stringify([path, name, output]), task, output);

  const { content, settings } = formatRecord(output, actual, given);
  if (typeof content !== "string") throw new TypeError("toMatchBaseline takes text or data, not bytes");
  const isOwn = (part: StoredPart) => part.case === name && part.output === output;
  const mode = updateMode(this);
  const judge = (parts: StoredPart[]) => {
    const baseline = parts.find(isOwn);
    const fault = faultAgainst(baseline, content, { ...settings, outputName: output }, file);
    const mayStore = mode === "all" || (mode === "new" && !baseline);
    return { fault, shouldStore: fault !== undefined && mayStore };
  };
  const storeValue = (lock: Lock): string | undefined => {
    // Judged again under the lock, as another run of this test file may have stored baselines meanwhile.
    const parts = readStoredParts(path, file);
    const { fault, shouldStore } = judge(parts);
    if (!shouldStore) return fault;
    const stored = parts.map((part) => part.stored);
    const index = parts.findIndex(isOwn);
    stored[index < 0 ? stored.length : index] = formatPart({ case: name, output }, Buffer.from(content));
    replaceFile(path, Buffer.concat([Buffer.from(FIRST_LINE), ...stored]), { beforeRename: lock.check });
    const old = parts[index];
    const lost = old && lostNumberInText(old.bytes, content, { ...settings, outputName: output });
    if (lost) console.warn(`warning: ${file}: "${output}" of "${name}" now has ${lost}`);
    warnIfIgnored(path, file);
    return undefined;
  };

  const unlocked = judge(readStoredParts(path, file));
  const fault = unlocked.shouldStore ? withLockSync(path, storeValue) : unlocked.fault;
  if (fault === undefined) return { pass: true, message: () => "" };
  return { pass: false, message: () => `${fault}\n"vitest -u" accepts it${isCi() ? ", outside CI" : ""}` };
}

function warnIfIgnored(path: string, file: string): void {
  const rule = askedGit.has(path) ? undefined : gitIgnoreRules([path]).get(path);
  askedGit.add(path);
  if (rule) console.warn(`warning: ${describeIgnored(file, rule)}`);
}

/** A baseline is found by its name, never by the order of the calls, so each name may be used only once. */
function claim(key: string, task: Task | undefined, output: string): void {
  const owner = { id: task?.id ?? "", attempt: `${task?.result?.retryCount} ${task?.result?.repeatCount}` };
  const before = owners.get(key);
  owners.set(key, owner);
  if (before && before.id !== owner.id)
    throw new Error("another test of this name has that baseline; rename one");
  if (before?.attempt === owner.attempt) {
    throw new Error(
      `this test already has a baseline named "${output}"; name each: toMatchBaseline("energy")`,
    );
  }
}

function readStoredParts(path: string, file: string): StoredPart[] {
  if (!existsSync(path)) return [];
  const bytes = readFileSync(path);
  if (!hasParts(bytes)) {
    const input = ByteReader.of(file, bytes);
    checkNotPointer(input);
    checkUndamaged({ input, firstLine: 1 });
    throw new InputError(`it does not begin with "${FIRST_LINE.trim()}"`, { file, line: 1 });
  }
  return parseParts(bytes, file);
}

function faultAgainst(part: StoredPart | undefined, text: string, options: CompareOptions, file: string) {
  if (!part) return `${file} has no baseline for "${options.outputName}" yet`;
  // This throws, since "vitest -u" replaces any baseline that only fails.
  checkUndamaged(
    { input: ByteReader.of(file, part.bytes), firstLine: part.line },
    { input: ByteReader.of("the value", Buffer.from(text)), firstLine: 1 },
  );
  try {
    const base = { bytes: part.bytes, name: file, firstLine: part.line };
    const comparison = compareSync(base, { text, name: "the value" }, options);
    return comparison.same ? undefined : describeComparison(comparison).join("\n");
  } catch (error) {
    // The baseline is of another kind of value.
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
