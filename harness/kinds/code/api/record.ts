// How a value becomes the text of a record. This is stored data: docs/code-scenarios.md specifies it.
import * as z from "zod";
import { type CompareSettings, compareShape } from "../../../compare/index.ts";
import { validate } from "../../../support/validate.ts";
import { isList, isPlain, stepTo } from "./values.ts";

const LONGEST_INLINE_LIST = 12;
const WORD = /^[A-Za-z_][\w.-]*$/;
const TABLE = { format: "csv", separator: ",", decimal: "point", headerLine: 1 } as const;

const settingsSchema = z.strictObject(compareShape);

export interface Recorded {
  content: string | Uint8Array;
  /** How to compare it: the user's settings, and the format that the value was written in. */
  settings: CompareSettings;
}

export function formatRecord(name: string, value: unknown, given: CompareSettings = {}): Recorded {
  if (typeof name !== "string" || name.trim() === "") throw new TypeError("a record needs a name");
  const own = validate(settingsSchema, given, () => ({ file: `record "${name}"` }));
  if (typeof value === "string") {
    // Without a final line end, the part's heading would have to say so.
    return { content: value === "" || value.endsWith("\n") ? value : `${value}\n`, settings: own };
  }
  if (value instanceof ArrayBuffer || Buffer.isBuffer(value)) {
    return { content: new Uint8Array(value), settings: { format: own.dtype ? "raw" : "binary", ...own } };
  }
  if (value === undefined) throw new TypeError(`record "${name}" was given undefined`);
  const table = own.format === "json" ? undefined : tableOf(value);
  if (table) return { content: table, settings: { ...own, ...TABLE } };
  return { content: `${jsonOf(value, name, "", [])}\n`, settings: { ...own, format: "json" } };
}

/** The shortest text that reads back as the same double. One too large to be a count is not written like one. */
function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  if (!Number.isInteger(value) || Number.isSafeInteger(value)) return String(value);
  return value.toExponential().replace(/^(-?\d)e/, "$1.0e");
}

/** Rows that all have the same fields, each a number or a plain word. Anything else is safer as JSON. */
function tableOf(value: unknown): string | undefined {
  if (!Array.isArray(value) || !isPlain(value[0])) return undefined;
  const columns = Object.keys(value[0]).sort();
  if (columns.length === 0 || !columns.every((column) => WORD.test(column))) return undefined;
  const lines = [columns.join(",")];
  for (const row of value) {
    if (!isPlain(row) || Object.keys(row).length !== columns.length) return undefined;
    const cells = columns.map((column) => cellOf(row[column]));
    if (cells.includes(undefined)) return undefined;
    lines.push(cells.join(","));
  }
  return `${lines.join("\n")}\n`;
}

function cellOf(value: unknown): string | undefined {
  if (typeof value === "number") return numberText(value);
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  const isWord =
    typeof value === "string" && WORD.test(value) && !/^(true|false|[qs]?nanq?|inf(inity)?)$/i.test(value);
  return isWord ? value : undefined;
}

function jsonOf(value: unknown, path: string, indent: string, ancestors: unknown[]): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value === "bigint") return String(value);
  if (value === undefined || value === null) return "null";
  if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  const refuse = (what: string) => new TypeError(`cannot record ${path}: it is ${what}`);
  if (typeof value !== "object") throw refuse(`a ${typeof value}`);
  if (value instanceof Promise) throw refuse("a promise; await it");
  if (ancestors.includes(value)) throw refuse("part of a cycle");

  const inner = `${indent}  `;
  const chain = [...ancestors, value];
  const member = (item: unknown, key: unknown) => jsonOf(item, path + stepTo(key), inner, chain);
  const block = (open: string, items: string[], close: string) =>
    items.length === 0 ? open + close : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
  if (isList(value) || value instanceof Set) {
    const items: unknown[] = value instanceof Set ? [...value] : Array.from(value);
    const texts = value instanceof Set ? items.map(member).sort() : items.map(member);
    const inline = items.length <= LONGEST_INLINE_LIST && items.every((item) => typeof item !== "object");
    return inline ? `[${texts.join(", ")}]` : block("[", texts, "]");
  }
  if ("toJSON" in value && typeof value.toJSON === "function")
    return jsonOf(value.toJSON(), path, indent, chain);
  if (value instanceof RegExp) return JSON.stringify(String(value));

  const fields = fieldsOf(value, (key) => (typeof key === "string" ? key : member(key, "key")));
  if (value instanceof Map && fields.size < value.size) throw refuse("a map with two keys that read alike");
  // Its state is private, so the record would stay the same whatever it held.
  if (fields.size === 0 && !isPlain(value) && !(value instanceof Map)) {
    throw refuse("an object with no public fields; give it toJSON(), or record its values");
  }
  const keys = [...fields.keys()].filter((key) => fields.get(key) !== undefined).sort();
  const lines = keys.map((key) => `${JSON.stringify(key)}: ${member(fields.get(key), key)}`);
  return block("{", lines, "}");
}

function fieldsOf(value: object, nameOf: (key: unknown) => string): Map<string, unknown> {
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [nameOf(key), item]));
  const hidden = value instanceof Error ? { name: value.name, message: value.message } : {};
  return new Map([...Object.entries(hidden), ...Object.entries(value)]);
}
