// YAML as a tree. The library only finds the structure: it would round numbers, so every scalar is read here.
import type { Alias, Node, Pair, Scalar } from "yaml";
import { InputError } from "../../support/errors.ts";
import { decode } from "../input/lines.ts";
import { yamlLibrary } from "./libraries.ts";
import { isNumberText, named, onOneLine, shownPart, TextLeaf } from "./nodes.ts";
import { type Branch, type Member, MOST_DEPTH, type TreeNode } from "./tree.ts";

/** Aliases of aliases can make a small file stand for more values than could ever be compared. */
const MOST_VALUES = 20_000_000;
const CORE_TAG = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq)$/;

export interface YamlFile {
  documents: TreeNode[];
  comments: TreeNode[];
}

/** Throws an `InputError` for a file that is not valid. */
export function readYaml(bytes: Buffer, file: string, firstLine: number): YamlFile {
  const { LineCounter, parseAllDocuments } = yamlLibrary();
  const source = decode(bytes, 0, bytes.length)
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => lineCounter.linePos(offset).line + firstLine - 1;
  const fail = (fault: string, offset: number): never => {
    throw new InputError(fault, { file, line: lineAt(offset) });
  };
  const options = {
    schema: "failsafe",
    uniqueKeys: false,
    merge: false,
    prettyErrors: false,
    resolveKnownTags: false,
    lineCounter,
  };
  let parsed: ReturnType<typeof parseAllDocuments>;
  try {
    parsed = parseAllDocuments(source, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return fail(`the YAML is nested deeper than the limit of ${MOST_DEPTH} levels`, 0);
  }
  const errors = "empty" in parsed ? parsed.errors : parsed.flatMap((document) => document.errors);
  for (const { message, pos } of errors)
    fail(`not valid YAML: ${message.replace(/^./, (first) => first.toLowerCase())}`, pos[0]);
  const builder = new Builder(source, lineAt, fail);
  return {
    documents: parsed.map(({ contents, range }) => builder.document(contents, range?.[0] ?? 0)),
    comments: commentsIn(source).map(
      ([offset, text]) => new TextLeaf(lineAt(offset), "prose", onOneLine(text)),
    ),
  };
}

function commentsIn(source: string): [offset: number, text: string][] {
  if (!source.includes("#")) return [];
  const { CST, Lexer } = yamlLibrary();
  const comments: [number, string][] = [];
  let offset = 0;
  let isScalar = false;
  for (const token of new Lexer().lex(source)) {
    const isMarker: boolean =
      !isScalar && (token === CST.SCALAR || token === CST.DOCUMENT || token === CST.FLOW_END);
    if (!isScalar && token.startsWith("#")) comments.push([offset, token]);
    isScalar = isMarker && token === CST.SCALAR;
    if (!isMarker) offset += token.length;
  }
  return comments;
}

/** A node, with how many values and levels it has once its aliases are followed. */
interface Built {
  node: TreeNode;
  size: number;
  depth: number;
}

class Builder {
  private readonly yaml = yamlLibrary();
  private readonly anchors = new Map<string, Built>();
  private values = 0;

  constructor(
    private readonly source: string,
    private readonly lineAt: (offset: number) => number,
    private readonly fail: (fault: string, offset: number) => never,
  ) {}

  document(contents: unknown, offset: number): TreeNode {
    this.anchors.clear();
    return this.build(contents, offset).node;
  }

  private build(node: unknown, near: number): Built {
    const { isAlias, isCollection, isScalar, isPair } = this.yaml;
    if (isAlias(node)) return this.alias(node);
    if (isPair(node)) return this.branch("object", [node], [near, near]);
    if (!isScalar(node) && !isCollection(node))
      return { node: new TextLeaf(this.lineAt(near), "literal", "null", "null"), size: 1, depth: 0 };
    const [start = near, end = near] = node.range ?? [];
    // An alias inside its own anchor would never end, and must not find an earlier anchor of that name.
    if (node.anchor) this.anchors.delete(node.anchor);
    const built = isScalar(node)
      ? { node: this.scalar(node, this.lineAt(start)), size: 1, depth: 0 }
      : this.branch(this.yaml.isMap(node) ? "object" : "array", node.items, [start, end], ownTag(node));
    if (node.anchor) this.anchors.set(node.anchor, built);
    return built;
  }

  private alias({ source: name, range }: Alias): Built {
    const offset = range?.[0] ?? 0;
    const built =
      this.anchors.get(name) ??
      this.fail(`the alias *${name} has no anchor before it, or is inside it`, offset);
    this.values += built.size;
    if (this.values > MOST_VALUES)
      this.fail(
        `its aliases stand for more than the limit of ${MOST_VALUES.toLocaleString("en")} values`,
        offset,
      );
    return built;
  }

  private branch(
    kind: "object" | "array",
    items: unknown[],
    [start, end]: [number, number],
    type?: string,
  ): Built {
    const members: Member[] = [];
    const merged: Branch[] = [];
    let [size, depth] = [1, 1];
    for (const item of items) {
      const pair = kind === "object" ? (item as Pair<Node | null>) : undefined;
      const key = pair && this.keyOf(pair.key, start);
      const built = this.build(pair ? pair.value : item, pair?.key?.range?.[0] ?? start);
      size += built.size;
      depth = Math.max(depth, built.depth + 1);
      const isMerge = key === "<<" && (pair?.key as Scalar | undefined)?.type === "PLAIN";
      const sources = isMerge ? mergedMaps(built.node) : undefined;
      if (sources) merged.push(...sources);
      else
        members.push(key === undefined ? { step: members.length, node: built.node } : named(key, built.node));
    }
    if (depth > MOST_DEPTH)
      this.fail(`the YAML is nested deeper than the limit of ${MOST_DEPTH} levels`, start);
    // A map's own keys win over merged ones, and the earlier of those over the later.
    for (const map of merged) {
      const taken = new Set(members.map(({ step }) => step));
      for (const member of map.members()) if (!taken.has(member.step)) members.push(member);
    }
    const { source } = this;
    const shown = () => (type ? `${type} ` : "") + shownPart(source, start, end);
    return { node: { kind, type, line: this.lineAt(start), members: () => members, shown }, size, depth };
  }

  private keyOf(key: Node | null, near: number): string {
    const { node } = this.build(key, near);
    if (this.yaml.isScalar(key)) return (ownTag(key) ? `${key.tag} ` : "") + String(key.source ?? key.value);
    return node.kind === "leaf" ? node.read().text : JSON.stringify(contentOf(node));
  }

  private scalar(scalar: Scalar, line: number): TextLeaf {
    const text = scalar.source ?? "";
    const tag = ownTag(scalar);
    const leaf = (form: TextLeaf["form"], type: string, value?: string) =>
      new TextLeaf(line, form, text, tag ? `${tag} ${type}` : type, value);
    const isTyped = scalar.tag && !tag ? !scalar.tag.endsWith(":str") : scalar.type === "PLAIN";
    if (isTyped) {
      if (/^(?:~|null|Null|NULL|)$/.test(text)) return leaf("literal", "null", "null");
      if (/^(?:true|false)$/i.test(text)) return leaf("literal", "boolean", text.toLowerCase());
      // The versions of YAML read these in different ways: 010 is 8 or 10, and `no` is false or a word.
      if (/^(?:[+-]?0[\dxo][\da-f_]*|yes|no|on|off)$/i.test(text) && !/^[+-]?\d+e\d+$/i.test(text))
        return leaf("literal", "word");
      if (/^[+-]?\.(?:inf|nan)$/i.test(text)) return leaf("number", "number", text.replace(".", ""));
      if (isNumberText(text) || /^[+-]?\d+\.?e\d{1,9}$/i.test(text)) return leaf("number", "number");
    }
    const isQuoted = scalar.type === "QUOTE_DOUBLE" || scalar.type === "QUOTE_SINGLE";
    return leaf(isQuoted || scalar.tag === BINARY || isNumberText(text) ? "literal" : "prose", "string");
  }
}

const BINARY = "tag:yaml.org,2002:binary";

/** The tags of plain JSON's types say nothing that the value does not. */
const ownTag = ({ tag }: Node): string | undefined => (tag && !CORE_TAG.test(tag) ? tag : undefined);

/** The maps that the value of a `<<` key stands for, if it is a map or a list of maps. */
function mergedMaps(node: TreeNode): Branch[] | undefined {
  const nodes = node.kind === "array" ? Array.from(node.members(), (member) => member.node) : [node];
  return nodes.every((each): each is Branch => each.kind === "object") ? nodes : undefined;
}

/** A list or a map that is used as a key, in full. */
function contentOf(node: TreeNode): unknown {
  if (node.kind === "leaf") return node.read().text;
  return Array.from(node.members(), (member) =>
    node.kind === "array" ? contentOf(member.node) : [member.step, contentOf(member.node)],
  );
}
