// The nodes that the readers of XML and YAML build.
import { countNumbers } from "../rows/cells.ts";
import { formatStep } from "../rules/json-path.ts";
import { PLAIN_STYLE } from "./cells.ts";
import type { Branch, Leaf, LeafValue, Member, TreeNode } from "./tree.ts";

const CHARACTERS_SHOWN = 4096;

/** A number that fills its text. The rarer spellings are found in prose, and have the same shape there. */
export const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?(?:e[+-]\d{1,9})?|\d*\.\d+(?:[ed][+-]?\d{1,9})?|\d{1,3}e\d{1,3}|nan|inf(?:inity)?)`;
const ONE_NUMBER = new RegExp(`^${NUMBER}$`, "i");

export const isNumberText = (text: string): boolean => ONE_NUMBER.test(text);

/** Line ends count as blanks, so that a text may be wrapped anew. */
export const onOneLine = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");

export const shownPart = (source: string, start: number, end: number): string =>
  onOneLine(source.slice(start, Math.min(end, start + CHARACTERS_SHOWN)));

export class TextLeaf implements Leaf, LeafValue {
  readonly kind = "leaf";

  constructor(
    readonly line: number,
    readonly form: LeafValue["form"],
    readonly text: string,
    readonly type?: string,
    readonly value?: string,
  ) {}

  read(): LeafValue {
    return { text: this.text, form: this.form, value: this.value };
  }

  shown(): string {
    return this.text.replace(/\r?\n/g, "\\n");
  }

  countNumbers(): number {
    if (this.form === "prose") return countNumbers(this.text, PLAIN_STYLE);
    return this.form === "number" ? 1 : 0;
  }

  number(): string | undefined {
    return this.form === "number" ? (this.value ?? this.text) : undefined;
  }
}

export function arrayOf(nodes: TreeNode[], line: number): Branch {
  return {
    kind: "array",
    line,
    members: () => nodes.map((node, step) => ({ step, node })),
    shown: () => nodes[0]?.shown() ?? "",
  };
}

/** A member whose name needs no quotes in a path, though it may start with `@` or `#`. */
export function named(step: string, node: TreeNode): Member {
  return { step, node, written: /^[@#]?[\p{L}_][\p{L}\d_-]*$/u.test(step) ? `.${step}` : formatStep(step) };
}
