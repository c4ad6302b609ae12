import { readFileSync } from "node:fs";
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { causeOf, InputError, type Place } from "./errors.ts";
import { decodeText } from "./text.ts";
import type { Path } from "./validate.ts";

export interface JsonFile {
  value: unknown;
  /** The line of a value, or of the nearest parent that exists. */
  placeOf: (path: Path) => Place;
  /** For each key that an object has twice, of which JSON keeps only the later. */
  warnings?: { fault: string; place: Place }[];
}

/** Reads JSON that a person wrote: comments and trailing commas are allowed. `file` is its name in messages. */
export function readJsonFile(path: string, file = path): JsonFile {
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
  }
  return parseJsonFile(text, file);
}

/** The same for a file's text, with its syntax tree. */
export function parseJsonFile(text: string, file: string): JsonFile & { tree: Node } {
  const at = (offset: number): Place => ({ file, line: text.slice(0, offset).split(/\r\n?|\n/).length });
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error || !tree) {
    const fault = error ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&") : "it is empty";
    throw new InputError(`not valid JSON: ${fault.toLowerCase()}`, at(error?.offset ?? 0));
  }
  const placeOf = (keys: Path): Place => {
    const node = findNodeAtLocation(
      tree,
      keys.filter((key) => typeof key !== "symbol"),
    );
    return node ? at(node.offset) : placeOf(keys.slice(0, -1));
  };
  const warnings = shadowedKeys(tree).map(({ value, offset }) => ({
    fault: `"${value}" is given again below, so this one has no effect`,
    place: at(offset),
  }));
  return { value: getNodeValue(tree), placeOf, warnings, tree };
}

function shadowedKeys({ type, children = [] }: Node): Node[] {
  const keys = type === "object" ? children.flatMap((property) => property.children?.[0] ?? []) : [];
  const last = new Map(keys.map((key) => [key.value, key]));
  return [...keys.filter((key) => last.get(key.value) !== key), ...children.flatMap(shadowedKeys)];
}
