// XML as a tree. An element is an object, whose keys are `@attribute`, the names of its children, `#text`, `#comment`
// and `#instruction`.
import type { QualifiedAttribute, QualifiedTag } from "sax";
import { InputError } from "../../support/errors.ts";
import { Occurrence } from "../rules/json-path.ts";
import { saxLibrary } from "./libraries.ts";
import { isNumberText, NUMBER, named, onOneLine, shownPart, TextLeaf } from "./nodes.ts";
import { type Branch, type Member, MOST_DEPTH, type TreeNode } from "./tree.ts";
import { xmlText } from "./xml-text.ts";

const TEXT = "#text";
const XMLNS = "http://www.w3.org/2000/xmlns/";
const WORD_THAT_IS_NO_NUMBER = new RegExp(String.raw`(?<![^ \t\n])(?!${NUMBER}(?![^ \t\n]))[^ \t\n]`, "i");
/** An entity that is longer stays a name, so that a small file cannot grow without bound. */
const LONGEST_ENTITY = 256;

class Element implements Branch {
  readonly kind = "object";
  attributes?: Member[];
  groups?: Map<string, TreeNode[]>;
  order?: string[];
  end = Number.POSITIVE_INFINITY;

  constructor(
    private readonly source: string,
    private readonly start: number,
    readonly line: number,
    readonly type?: string,
    readonly keepsBlanks = false,
  ) {}

  add(name: string, node: TreeNode, hasPlace = true): void {
    this.groups ??= new Map();
    const group = this.groups.get(name);
    if (group) group.push(node);
    else this.groups.set(name, [node]);
    if (hasPlace) (this.order ??= []).push(name);
  }

  *members(): Generator<Member> {
    yield* this.attributes ?? [];
    for (const [name, nodes] of this.groups ?? []) {
      const member = named(name, new Group(nodes));
      // The path of an element is also that of its one value.
      const isOnlyValue = name === TEXT && this.order?.length === 1 && nodes[0]?.kind === "leaf";
      yield isOnlyValue ? { ...member, written: "" } : member;
    }
  }

  shown(): string {
    return shownPart(this.source, this.start, this.end);
  }
}

class Group implements Branch {
  readonly kind = "group";
  readonly line: number;

  constructor(private readonly nodes: TreeNode[]) {
    this.line = nodes[0]?.line ?? 1;
  }

  *members(): Generator<Member> {
    const isAlone = this.nodes.length === 1;
    for (const [index, node] of this.nodes.entries()) {
      // The numbers of a text need the only index after `#text`.
      const step = new Occurrence(index, isAlone, isAlone && node.kind === "array");
      yield { step, node };
    }
  }

  shown(): string {
    return this.nodes[0]?.shown() ?? "";
  }
}

/** A text of several numbers and nothing else is an array. They are cut out only as they are compared. */
class NumberList implements Branch {
  readonly kind = "array";

  constructor(
    private readonly text: string,
    readonly line: number,
    readonly type?: string,
  ) {}

  *members(): Generator<Member> {
    let { line } = this;
    let step = 0;
    for (const [word] of this.text.matchAll(/[^ \t\n]+|\n/g)) {
      if (word === "\n") line++;
      else yield { step: step++, node: new TextLeaf(line, "number", word) };
    }
  }

  shown(): string {
    return shownPart(this.text, 0, this.text.length);
  }
}

const linesIn = (text: string): number => {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
};

/** A text or an attribute's value that starts on this line. */
function valueNode(text: string, line: number, type?: string): TreeNode {
  const start = Math.max(0, text.search(/[^ \t\n]/));
  const firstLine = line + linesIn(text.slice(0, start));
  const isNumeric = /[^ \t\n]/.test(text) && !WORD_THAT_IS_NO_NUMBER.test(text);
  if (!isNumeric) return new TextLeaf(firstLine, "prose", onOneLine(text), type);
  const trimmed = text.trim();
  return isNumberText(trimmed)
    ? new TextLeaf(firstLine, "number", trimmed, type)
    : new NumberList(trimmed, firstLine, type);
}

/** Throws an `InputError` for a file that is not well-formed. */
export function readXml(bytes: Buffer, file: string, firstLine: number): TreeNode {
  const source = xmlText(bytes);
  const options = { xmlns: true, strictEntities: true };
  const parser = saxLibrary().parser(true, options);
  const document = new Element(source, 0, firstLine);
  const open = [document];
  const lineNow = () => parser.line + firstLine;
  const current = () => open.at(-1) ?? document;
  const fail = (fault: string): never => {
    throw new InputError(fault, { file, line: lineNow() });
  };
  const invalid = (fault: string) => fail(`not well-formed XML: ${fault}`);
  let attributes: QualifiedAttribute[] = [];
  let tagLine = firstLine;
  let text = "";
  let textLine = firstLine;

  const endText = (): void => {
    const element = current();
    if (element.keepsBlanks && text !== "") element.add(TEXT, new TextLeaf(textLine, "literal", text));
    else if (/[^ \t\n]/.test(text)) {
      if (element === document) invalid("there is text outside the root element");
      element.add(TEXT, valueNode(text, textLine));
    }
    text = "";
  };
  const addNote = (name: string, note: string, form: "prose" | "literal") =>
    current().add(name, new TextLeaf(lineNow() - linesIn(note), form, onOneLine(note)), false);

  parser.onerror = ({ message }) =>
    invalid(message.replace(/\.?\n.*/s, "").replace(/^./, (first) => first.toLowerCase()));
  parser.ontext = parser.oncdata = (part) => {
    text += part;
  };
  parser.oncomment = (comment) => addNote("#comment", comment, "prose");
  parser.onsgmldeclaration = (declaration) => invalid(`<!${declaration.slice(0, 40)}> has no place here`);
  parser.onprocessinginstruction = ({ name, body }) => {
    if (name !== "xml") addNote("#instruction", `${name} ${body}`, "prose");
  };
  parser.ondoctype = (doctype) => {
    addNote("#doctype", doctype, "literal");
    for (const [name, value] of entitiesIn(doctype)) parser.ENTITIES[name] ??= value;
  };
  parser.onopentagstart = () => {
    attributes = [];
    tagLine = lineNow() - (source[parser.position - 1] === "\n" ? 1 : 0);
  };
  parser.onattribute = (attribute) => attributes.push(attribute as QualifiedAttribute);
  parser.onopentag = (plainTag) => {
    const tag = plainTag as QualifiedTag;
    endText();
    const parent = current();
    if (parent === document && document.order) invalid("it has a second root element");
    if (open.length > MOST_DEPTH) fail(`the XML is nested deeper than the limit of ${MOST_DEPTH} levels`);
    // The parser drops a repeated attribute without a word.
    const quoted = source.slice(parser.startTagPosition, parser.position).match(/"[^"]*"|'[^']*'/g);
    if ((quoted?.length ?? 0) > attributes.length) invalid(`<${tag.name}> has an attribute twice`);
    const space = attributes.find(({ name }) => name === "xml:space")?.value;
    const keepsBlanks = space === undefined ? parent.keepsBlanks : space === "preserve";
    const element = new Element(
      source,
      parser.startTagPosition - 1,
      tagLine,
      tag.uri || undefined,
      keepsBlanks,
    );
    if (attributes.length > 0) element.attributes = attributeMembers(attributes, tag, tagLine);
    parent.add(tag.local, element);
    open.push(element);
    textLine = lineNow();
  };
  parser.onclosetag = () => {
    endText();
    current().end = parser.position;
    open.pop();
    textLine = lineNow();
  };
  parser.write(source);
  if (open.length > 1) invalid("it ends before its elements are closed");
  if (!document.order) invalid("it has no element");
  parser.close();
  endText();
  return document;
}

/** A prefix is only a name for its namespace, so the namespace is compared in its place. */
function attributeMembers(attributes: QualifiedAttribute[], { ns }: QualifiedTag, line: number): Member[] {
  return attributes
    .filter(({ uri }) => uri !== XMLNS)
    .sort((a, b) => (a.uri === b.uri ? 0 : a.uri < b.uri ? -1 : 1))
    .map(({ local, uri, value }) => {
      // A value such as xsi:type="si:Length" has a namespace too.
      const meant = ns[/^([\w.-]+):[\w.-]+$/.exec(value)?.[1] ?? " "];
      const type = typeof meant === "string" ? `${uri} ${meant}` : uri || undefined;
      return named(`@${local}`, valueNode(value, line, type));
    });
}

/** What each entity stands for. One that is a file or holds markup keeps its name; its declaration is compared. */
function* entitiesIn(doctype: string): Generator<[string, string]> {
  for (const [, name = "", double, single] of doctype.matchAll(
    /<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?/g,
  )) {
    const value = double ?? single;
    yield [name, value && value.length <= LONGEST_ENTITY && !/[<&]/.test(value) ? value : `&${name};`];
  }
}
