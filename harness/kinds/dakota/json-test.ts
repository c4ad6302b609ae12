// A dakota_*.json test: one study, whose `test_directives` say what the `#@` lines of other tests do.

import type { Node } from "jsonc-parser";
import { InputError, type Place } from "../../support/errors.ts";
import { parseJsonFile } from "../../support/json-file.ts";
import { didYouMean } from "../../support/suggest.ts";
import { expectedInstead, isKey, type SubtestOptions, suggestKey, type TestFileHeader } from "./header.ts";

const DIRECTIVES = "test_directives";
const SELECTIONS = new Map([
  ["all", "*"],
  ["serial", "s*"],
  ["parallel", "p*"],
]);
const LISTS = ["DakotaConfig", "Label", "ReqFiles"];
const INDENT = "   ";

/** Strings and other comments are matched only so that a `#` in them is left alone. */
const HASH_COMMENT = /("(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/)|#.*/g;

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The test's header, and the input that Dakota is given. */
export function parseJsonTest(written: string, file: string): { header: TestFileHeader; json: string } {
  const text = written.replace(HASH_COMMENT, "$1");
  const { value, tree, placeOf } = parseJsonFile(text, file);
  if (!isObject(value)) throw new InputError("expected an object that describes a study", placeOf([]));
  const children = tree.children?.filter((property) => property.children?.[0]?.value !== DIRECTIVES);
  return {
    header: headerOf(value[DIRECTIVES] ?? {}, (...path) => placeOf([DIRECTIVES, ...path])),
    json: `${format({ ...tree, children }, text, "")}\n`,
  };
}

function headerOf(directives: unknown, placeOf: (...path: string[]) => Place): TestFileHeader {
  if (!isObject(directives)) throw new InputError(`${DIRECTIVES}: expected an object`, placeOf());
  const options = new Map([["*", optionsOf(directives, placeOf)]]);
  for (const [name, selection] of SELECTIONS) {
    const fields = directives[name];
    if (fields === undefined || fields === null) continue;
    if (!isObject(fields)) throw new InputError(`${name}: expected an object`, placeOf(name));
    options.set(selection, { ...options.get(selection), ...optionsOf(fields, (key) => placeOf(name, key)) });
  }
  return { options, counts: { s: 1, p: options.has("p*") ? 1 : 0 }, lines: new Map() };
}

function optionsOf(fields: Fields, placeOf: (key: string) => Place): SubtestOptions {
  const options: SubtestOptions = {};
  for (const [name, value] of Object.entries(fields)) {
    const key = name === "Labels" ? "Label" : name;
    const fault = (message: string) => new InputError(message, placeOf(name));
    if (!isKey(key)) {
      // The script passes over other keys, so only a near miss is refused.
      const suggestion = suggestKey(name) || didYouMean(name, SELECTIONS.keys());
      if (suggestion && !SELECTIONS.has(name)) throw fault(`unknown key "${name}"${suggestion}`);
    } else if (key === "WillFail") {
      // Perl takes the text "false" for true.
      if (value === true || value === 1 || value === "true") options[key] = "true";
      else if (value && value !== "0") throw fault(`${name}: expected true or false`);
    } else {
      const items: unknown[] = LISTS.includes(key) && Array.isArray(value) ? value : [value ?? ""];
      if (items.some((item) => typeof item === "object")) throw fault(`${name}: expected text or a number`);
      const text = items.join(",");
      const expected = expectedInstead(key, text);
      if (expected === undefined) options[key] = text;
      else if (value !== null) throw fault(`${name}: expected ${expected}`);
    }
  }
  return options;
}

/** Plain JSON in the script's layout, with sorted keys. */
function format(node: Node, text: string, indent: string): string {
  const source = ({ offset, length }: Node) => text.slice(offset, offset + length);
  if (node.type === "number") return rounded(source(node));
  if (!node.children) return source(node);
  if (node.type === "property") return node.children.map((part) => format(part, text, indent)).join(" : ");
  const [open, close] = node.type === "object" ? "{}" : "[]";
  const members = node.type === "object" ? byKey(node.children) : node.children;
  const lines = members.map((member) => `\n${indent}${INDENT}${format(member, text, indent + INDENT)}`);
  return `${open}${lines.join(",")}${lines.length > 0 ? `\n${indent}` : ""}${close}`;
}

/** Of two properties with one key, the later stands. */
function byKey(properties: Node[]): Node[] {
  const named = new Map(properties.map((property) => [String(property.children?.[0]?.value), property]));
  return [...named].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, property]) => property);
}

/** The baselines come from inputs whose decimals Perl had cut to 15 digits. */
function rounded(number: string): string {
  const value = Number(Number(number).toPrecision(15));
  if (/^-?\d+$/.test(number) || !Number.isFinite(value)) return number;
  const isPlain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e19);
  return isPlain ? String(value) : value.toExponential().replace(/(?<=e.)\d$/, "0$&");
}
