import type * as z from "zod";
import { ruleSchema, toleranceSchema } from "../../compare/settings.ts";
import { convergesSchema } from "../../project/config/converges.ts";
import { filterSchema } from "../../project/config/filters.ts";
import { type Layer, layerSchema, outputSchema, SUBTEST_NAME } from "../../project/config/settings.ts";
import { valueSchema } from "../../project/config/values.ts";
import { ignoreWarnings, type Warn } from "../../project/warnings/warning.ts";
import { InputError, type Place } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { validate } from "../../support/validate.ts";
import { asMeant, doubtfulComma, startsWithSetting, strayPrefix } from "./header-slips.ts";
import { splitWords, typedWords, type Word } from "./header-words.ts";

/** The settings of a scenario, or of one of its subtests, from the `#@` lines. */
export interface HeaderSettings {
  line: number;
  layer: Layer;
}

export interface Header extends HeaderSettings {
  subtests: Map<string, HeaderSettings>;
}

/** The comments around the settings that `calibrate --write` keeps. These are meant to replace earlier ones. */
export const CALIBRATED = { begin: "begin basecheck calibrate", end: "end basecheck calibrate" };

type Directive = (words: Word[], layer: Layer, place: Place) => Layer;

/** Words that take the rest of their line, for the settings that are lists or tables in a config. */
const DIRECTIVES: Record<string, Directive> = {
  rule: (words, { rules = [] }, place) => ({ rules: [...rules, read(ruleSchema, words, place)] }),
  filter: (words, { filters = [] }, place) => ({ filters: [...filters, read(filterSchema, words, place)] }),
  value: (words, { values = [] }, place) => ({
    values: [...values, readWithTolerance(valueSchema, words, place)],
  }),
  output: (words, { outputs = [] }, place) => ({
    outputs: [...outputs, readWithTolerance(outputSchema, words, place)],
  }),
  converges: (words, { converges = [] }, place) => {
    const earlier = [converges].flat();
    const check = read(convergesSchema, words, place);
    if (earlier.some(({ value, over }) => value === check.value && over === check.over))
      throw new InputError(`converges: an earlier line checks ${check.value} over ${check.over} too`, place);
    return { converges: [...earlier, check] };
  },
  matrix: (words, { matrix }, place) =>
    validate(layerSchema, { matrix: { ...matrix, ...table(words, place) } }, () => place),
  env: (words, { env }, place) => {
    const added = Object.entries(table(words, place)).map(([name, items]) => [name, items.join(",")]);
    return { env: { ...env, ...Object.fromEntries(added) } };
  },
};

/** Reads the `#@` lines among the comments at the top of a scenario. */
export function parseHeader(
  lines: string[],
  comment: string,
  file: string,
  warn: Warn = ignoreWarnings,
): Header {
  const header: Header = { line: 1, layer: {}, subtests: new Map() };
  const prefix = `${comment}@`;
  let inputLine: number | undefined;
  let isCalibrated = false;
  for (const [index, whole] of lines.entries()) {
    const text = whole.trim();
    const place = { file, line: index + 1 };
    if (text.startsWith(prefix)) {
      const settings = text.slice(prefix.length);
      if (inputLine !== undefined) refuseLateSettings(settings, inputLine, place, warn);
      else addLine(header, wordsIn(settings, place, warn), place, isCalibrated ? ignoreWarnings : warn);
      continue;
    }
    if (text.startsWith(`${comment} ${CALIBRATED.begin}`)) isCalibrated = true;
    if (text.startsWith(`${comment} ${CALIBRATED.end}`)) isCalibrated = false;
    const isShebang = index === 0 && text.startsWith("#!");
    if (text !== "" && !text.startsWith(comment) && !isShebang) inputLine ??= place.line;
    const stray = strayPrefix(text, comment, KEYS);
    if (stray)
      warn(`the settings after "${stray}" are not read; start a line at the top with "${prefix}"`, place);
    else if (inputLine === undefined && holdsOnlySettings(text.slice(comment.length), place))
      warn(`this is a comment; to make it a setting, start it with "${prefix}"`, place);
  }
  return header;
}

/** Below the header, a `#@` line may be the engine's own. It is refused only where it surely holds settings. */
function refuseLateSettings(text: string, inputLine: number, place: Place, warn: Warn): void {
  const fault = `settings must stand above the first line of input (line ${inputLine})`;
  if (/^\s+\w/.test(text) || startsWithSetting(text, KEYS)) throw new InputError(fault, place);
  if (/^([\w-]+:\s*)?\w+=/.test(text)) warn(fault, place);
}

function wordsIn(text: string, place: Place, warn: Warn): Word[] {
  const words = splitWords(text, place);
  // After these, the keys are the user's own names.
  const ownFrom = words.findIndex(({ key, items }) => !items && ["env", "matrix"].includes(key));
  return words.map((written, index) => {
    if (ownFrom >= 0 && index > ownFrom) return written;
    const word = asMeant(written);
    const doubt = doubtfulComma(word, KEYS);
    if (doubt) warn(doubt, place);
    return word;
  });
}

/** Whether a comment holds nothing but valid settings, as `# rel=1e-12` does. */
function holdsOnlySettings(text: string, place: Required<Place>): boolean {
  if (!/\w=\S/.test(text) || !startsWithSetting(text, KEYS)) return false;
  try {
    addLine({ line: 1, layer: {}, subtests: new Map() }, splitWords(text, place), place, ignoreWarnings);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function addLine(header: Header, words: Word[], place: Required<Place>, warn: Warn): void {
  let section: HeaderSettings = header;
  const label = words[0]?.key;
  if (label?.endsWith(":")) {
    const name = label.slice(0, -1);
    if (!SUBTEST_NAME.test(name))
      throw new InputError(`"${name}" cannot name a subtest; use one word`, place);
    if (KEYS.includes(name)) throw new InputError(`write ${name}=... with "=", not ":"`, place);
    section = header.subtests.get(name) ?? { line: place.line, layer: {} };
    header.subtests.set(name, section);
    words.shift();
  }
  const start = words.findIndex(({ key, items }) => !items && Object.hasOwn(DIRECTIVES, key));
  addSettings(section.layer, start < 0 ? words : words.slice(0, start), place, warn);
  const directive = DIRECTIVES[words[start]?.key ?? ""];
  Object.assign(section.layer, directive?.(words.slice(start + 1), section.layer, place));
}

/** The lines of one header add up: their lists join, and so do the parts of their tolerance. */
function addSettings(layer: Layer, words: Word[], place: Place, warn: Warn): void {
  const directive = words.find(({ key }) => Object.hasOwn(DIRECTIVES, key));
  if (directive)
    throw new InputError(
      `write "${directive.key} key=value ...", with a blank after ${directive.key}`,
      place,
    );
  const added: Record<string, unknown> = readWithTolerance(layerSchema, words, place, KEYS);
  for (const [key, old] of Object.entries(layer)) {
    const value = added[key];
    if (Array.isArray(old) && Array.isArray(value)) added[key] = [...old, ...value];
    else if (key === "tolerance" && value) added[key] = Object.assign({}, old, value);
  }
  warnOfReplaced(layer, added, words, place, warn);
  Object.assign(layer, added);
}

function warnOfReplaced(layer: Layer, added: Layer, words: Word[], place: Place, warn: Warn): void {
  const before: Record<string, unknown> = { ...layer, ...layer.tolerance };
  const after: Record<string, unknown> = { ...added, ...added.tolerance };
  for (const { key } of words) {
    const old = before[key];
    if (old !== undefined && typeof old !== "object" && old !== after[key])
      warn(`${key} is given again, so the earlier ${key}=${JSON.stringify(old)} has no effect`, place);
  }
}

const TOLERANCE_KEYS = Object.keys(toleranceSchema.shape);
const KEYS = [...Object.keys(layerSchema.shape), ...TOLERANCE_KEYS, ...Object.keys(DIRECTIVES)];

function refuseRepeats(words: Word[], place: Place): void {
  const twice = words.find(({ key }, index) => words.findIndex((word) => word.key === key) < index);
  if (twice) throw new InputError(`${twice.key} is given twice in this line`, place);
}

function read<Schema extends z.ZodObject>(schema: Schema, words: Word[], place: Place): z.output<Schema> {
  refuseRepeats(words, place);
  return validate(schema, typedWords(words, schema.shape), () => place);
}

/** In a header the parts of a tolerance stand alone: `rel=1e-6`. */
function readWithTolerance<Schema extends z.ZodObject>(
  schema: Schema,
  words: Word[],
  place: Place,
  known = [...Object.keys(schema.shape), ...TOLERANCE_KEYS],
): z.output<Schema> {
  const unknown = words.find(({ key }) => !known.includes(key));
  if (unknown)
    throw new InputError(`unknown setting "${unknown.key}"${didYouMean(unknown.key, known)}`, place);
  if (words.some(({ key }) => key === "tolerance")) {
    throw new InputError("give the parts of a tolerance, such as rel=1e-6 abs=1e-12", place);
  }
  const parts = words.filter(({ key }) => TOLERANCE_KEYS.includes(key));
  const rest = words.filter((word) => !parts.includes(word));
  const settings = read(schema, rest, place);
  return parts.length === 0 ? settings : { ...settings, tolerance: read(toleranceSchema, parts, place) };
}

function table(words: Word[], place: Place): Record<string, string[]> {
  refuseRepeats(words, place);
  return Object.fromEntries(
    words.map(({ key, items }) => {
      if (!items) throw new InputError(`"${key}" needs a value: ${key}=...`, place);
      return [key, items];
    }),
  );
}
