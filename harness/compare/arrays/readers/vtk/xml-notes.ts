// The reader takes from the tree whatever it understands. What is left is then compared as text, so nothing is skipped.
import { checkUnpackedSize } from "../../limits.ts";
import { stringOf } from "./binary-values.ts";
import { quoted, type VtkFile } from "./file.ts";
import { addNote, DERIVED_KEYS, type Fault } from "./grid.ts";
import type { Element } from "./xml-tree.ts";

export function take(element: Element, key: string): string | undefined {
  const value = element.attributes.get(key);
  element.attributes.delete(key);
  return value;
}

export function takeCount(element: Element, key: string, fault: Fault): number | undefined {
  const text = take(element, key)?.trim();
  if (!text) return undefined;
  if (!/^\d{1,15}$/.test(text)) throw fault(`${key} is ${quoted(text)}, and should be a whole number`);
  return Number(text);
}

export function takeNumbers(
  element: Element,
  key: string,
  count: number,
  fault: Fault,
): number[] | undefined {
  const text = take(element, key);
  const numbers = text?.match(/\S+/g)?.map(Number) ?? [];
  if (text === undefined) return undefined;
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw fault(`${key} is ${quoted(text)}, and should be ${count} numbers`);
}

export function takeChildren(element: Element, ...names: string[]): Element[] {
  const taken = element.children.filter(({ name }) => names.includes(name));
  element.children = element.children.filter(({ name }) => !names.includes(name));
  return taken;
}

/** Notes what is left of an element and of those in it, each under its path. */
export function noteRest(file: VtkFile, element: Element, path: string, notes: Map<string, string>): void {
  const below = (name: string) => (path ? `${path}/${name}` : name);
  for (const [key, value] of element.attributes) addNote(notes, below(key), value);
  for (const span of element.texts) {
    checkUnpackedSize(file.input, 4 * (span.to - span.from), `the text of <${element.name}>`);
    addNote(notes, below("text()"), stringOf(file.bytesOf(span)).trim());
  }
  for (const child of element.children) {
    if (child.name === "InformationKey" && DERIVED_KEYS.has(child.attributes.get("name") ?? "")) continue;
    // Such an array's values lie elsewhere, so its tag cannot stand for it.
    if (child.attributes.get("format") === "appended")
      throw file.fault(`an array cannot stand in <${element.name}>`, child.at);
    addNote(notes, below("*"), child.name);
    noteRest(file, child, below(child.name), notes);
  }
}
