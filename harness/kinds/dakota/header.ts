// The `#@` lines of a Dakota test file, and the markers that count its subtests.
import { InputError, type Place } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";

/** Serial or parallel subtests. */
export type Parallelism = "s" | "p";

const QUOTED = { pattern: /^'(.*)'$/, expected: "text in single quotes" };
const LIST = { pattern: /^(.*)$/, expected: "a list with commas" };
const COUNT = { pattern: /^(\d{1,6})$/, expected: "a whole number below a million" };

const KEYS = {
  CheckOutput: QUOTED,
  DakotaConfig: LIST,
  DependsOn: { pattern: /^([sp]\d+(?:,[sp]\d+)*)$/, expected: "a subtest such as s4" },
  ExecArgs: QUOTED,
  ExecCmd: QUOTED,
  InputFile: QUOTED,
  Label: LIST,
  MPIProcs: COUNT,
  ReqFiles: LIST,
  Restart: { pattern: /^(read|write|none)$/, expected: "read, write or none" },
  TimeoutAbsolute: COUNT,
  TimeoutDelay: COUNT,
  UserMan: { pattern: /^(\w+)/, expected: "a name" },
  WillFail: { pattern: /^(true)$/, expected: "true" },
};
const LISTS: Key[] = ["DakotaConfig", "DependsOn", "Label", "ReqFiles"];
const MOST_SUBTESTS = 10_000;

export type Key = keyof typeof KEYS;
export type SubtestOptions = Partial<Record<Key, string>>;

export interface TestFileHeader {
  /** By selection: `*`, `s*`, `4` or `s4`. */
  options: Map<string, SubtestOptions>;
  /** How many subtests are serial, and how many parallel. They are numbered from 0 without gaps. */
  counts: Record<Parallelism, number>;
  /** The first line that names each subtest. */
  lines: Map<string, number>;
}

const SETTING = /^#@\s*([sp]?(?:\*|\d+))\s*:(.*)/;
const TAXONOMY = /^\s*\[\s*[\w:]+\s*\]\s*$/;

/** Any other `#@` line is a remark. */
export function parseTestFileHeader(lines: string[], file: string): TestFileHeader {
  const header: TestFileHeader = { options: new Map(), counts: { s: 0, p: 0 }, lines: new Map() };
  for (const [index, text] of lines.entries()) {
    const place = { file, line: index + 1 };
    const mention = (name: string) => header.lines.set(name, header.lines.get(name) ?? place.line);
    const [, selection, pairs = ""] = SETTING.exec(text) ?? [];
    if (selection && !TAXONOMY.test(pairs)) {
      header.options.set(selection, addPairs(header.options.get(selection) ?? {}, pairs, place));
      mention(selection);
    }
    for (const [marker] of text.matchAll(/(?<=#)[sp]\d+/g)) {
      const parallelism = marker.startsWith("s") ? "s" : "p";
      header.counts[parallelism] = Math.max(header.counts[parallelism], Number(marker.slice(1)) + 1);
      if (header.counts[parallelism] > MOST_SUBTESTS) {
        throw new InputError(`#${marker} is past the limit of ${MOST_SUBTESTS} subtests`, place);
      }
      mention(marker);
    }
  }
  if (header.counts.s + header.counts.p === 0) header.counts.s = 1;
  return header;
}

function addPairs(options: SubtestOptions, pairs: string, place: Place): SubtestOptions {
  for (const pair of pairs.match(/(?:'[^']*'|\S)+/g) ?? []) {
    const [name = "", ...rest] = pair.split("=");
    const key = name === "Labels" ? "Label" : name;
    if (!isKey(key)) throw new InputError(`unknown key "${name}"${suggestKey(name)}`, place);
    const value = rest.length > 0 ? KEYS[key].pattern.exec(rest.join("="))?.[1] : undefined;
    if (value === undefined)
      throw new InputError(`${pair}: expected ${key}= and ${KEYS[key].expected}`, place);
    const before = options[key];
    if (before === undefined) options[key] = value;
    else if (LISTS.includes(key)) options[key] = `${before},${value}`;
  }
  return options;
}

export function isKey(name: string): name is Key {
  return Object.hasOwn(KEYS, name);
}

export const suggestKey = (name: string): string => didYouMean(name, Object.keys(KEYS));

/** What a key expects, if this value without quotes around it is not that. */
export function expectedInstead(key: Key, value: string): string | undefined {
  const kind = KEYS[key];
  return kind === QUOTED || kind.pattern.test(value) ? undefined : kind.expected;
}

/** The options that concern a subtest, or with no number the whole file, from the farthest to the nearest. */
export function layersOf(
  { options }: TestFileHeader,
  parallelism: Parallelism,
  number?: number,
): SubtestOptions[] {
  const own = number === undefined ? [] : [`${number}`, `${parallelism}${number}`];
  return ["*", `${parallelism}*`, ...own].map((selection) => options.get(selection) ?? {});
}

/** The nearest value of a key replaces the others, also where it is a list. */
export function subtestOptions(
  header: TestFileHeader,
  parallelism: Parallelism,
  number?: number,
): SubtestOptions {
  return Object.assign({}, ...layersOf(header, parallelism, number));
}

export function itemsOf(list = ""): string[] {
  return list.split(",").filter(Boolean);
}
