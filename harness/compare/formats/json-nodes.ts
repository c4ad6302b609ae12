// JSON as a tree, whose nodes are made as they are asked for.
import { decode } from "../input/lines.ts";
import type { Branch, Leaf, LeafValue, Member, TreeNode } from "../trees/tree.ts";
import { isNumber, JsonCursor, type JsonValue, stringOf, textOf } from "./json-reader.ts";

const BYTES_SHOWN = 4096;

export function jsonNode(file: string, value: JsonValue): TreeNode {
  const { kind } = value;
  return kind === "object" || kind === "array"
    ? new JsonBranch(file, value, kind)
    : new JsonLeaf(file, value);
}

class JsonBranch implements Branch {
  constructor(
    private readonly file: string,
    private readonly value: JsonValue,
    readonly kind: "object" | "array",
  ) {}

  get line(): number {
    return this.value.line;
  }

  members(): Iterable<Member> {
    return JsonCursor.members(this.file, this.value, jsonNode);
  }

  shown(): string {
    const { block, start, end } = this.value;
    return decode(block.bytes, start, Math.min(end, start + BYTES_SHOWN)).replace(/[\r\n]\s*/g, " ");
  }
}

class JsonLeaf implements Leaf {
  readonly kind = "leaf";

  constructor(
    private readonly file: string,
    private readonly value: JsonValue,
  ) {}

  get line(): number {
    return this.value.line;
  }

  /** Digits in a string are compared as text. */
  read(): LeafValue {
    const { file, value } = this;
    const text = textOf(value);
    if (value.kind === "string")
      return { text, form: "literal", value: JSON.stringify(stringOf(file, value)) };
    return { text, form: isNumber(file, value, text) ? "number" : "literal" };
  }

  shown(): string {
    return textOf(this.value);
  }

  /** It only has to begin as a number does, as what is ignored need not be valid. */
  countNumbers(): number {
    return this.value.kind === "word" && /^[-\dNI]/.test(textOf(this.value)) ? 1 : 0;
  }

  number(): JsonValue | undefined {
    return this.value.kind === "word" && isNumber(this.file, this.value) ? this.value : undefined;
  }
}
