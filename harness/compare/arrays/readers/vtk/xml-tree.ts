// The elements of a VTK XML file. Only tags go through the parser: the values between them are found, not read.
import { saxLibrary } from "../../../trees/libraries.ts";
import { stringOf } from "./binary-values.ts";
import { BLOCK_BYTES, type Span, type VtkFile } from "./file.ts";

const DEEPEST = 64;
const APPENDED_END = "</AppendedData";

export interface Element {
  name: string;
  attributes: Map<string, string>;
  children: Element[];
  /** Its own text, without the stretches that are blank. */
  texts: Span[];
  /** Where its tag starts. */
  at: number;
}

export function readTree(file: VtkFile): Element {
  const { size } = file.input;
  const top: Element = { name: "", attributes: new Map(), children: [], texts: [], at: 0 };
  const open = [top];
  let at = file.has("\xef\xbb\xbf", 0) ? 3 : 0;
  let isInTag = false;

  const parser = saxLibrary().parser(true, { position: false });
  parser.onerror = ({ message }) => {
    throw file.fault(`it is not well-formed XML: ${message.split("\n", 1)[0]}`, at);
  };
  parser.onopentag = ({ name, attributes }) => {
    const entries = Object.entries(attributes as Record<string, string>);
    const element = { name, attributes: new Map(entries), children: [], texts: [], at };
    open.at(-1)?.children.push(element);
    if (open.push(element) > DEEPEST) throw file.fault(`elements lie more than ${DEEPEST} deep`, at);
    isInTag = false;
  };
  parser.onclosetag = () => {
    open.pop();
    isInTag = false;
  };
  parser.ondoctype = () => {
    isInTag = false;
  };

  const endOf = (text: string, from: number): number => {
    const found = file.find(text, from);
    if (found === size) throw file.fault(`it is cut short: "${text}" is missing`, at);
    return found + text.length;
  };
  const addText = (from: number, to: number): void => {
    if (file.skipBlanks(from) < to) open.at(-1)?.texts.push({ from, to });
  };
  const readTag = (): number => {
    let end = at;
    // A ">" may also stand in the value of an attribute.
    for (isInTag = true; isInTag; ) {
      const from = end;
      end = endOf(">", from);
      if (end - at > BLOCK_BYTES) throw file.fault(`a tag is longer than ${BLOCK_BYTES} bytes`, at);
      parser.write(stringOf(file.bytesOf({ from, to: end })));
    }
    return end;
  };

  while ((at = file.skipBlanks(at)) < size) {
    let end: number;
    if (!file.has("<", at)) {
      // Raw data may hold any bytes, so its end is sought from the end of the file.
      end = open.at(-1)?.name === "AppendedData" ? appendedEnd(file, at) : file.find("<", at);
      addText(at, end);
    } else if (file.has("<!--", at)) end = endOf("-->", at + 4);
    else if (file.has("<?", at)) end = endOf("?>", at + 2);
    else if (file.has("<![CDATA[", at)) {
      end = endOf("]]>", at);
      addText(at + "<![CDATA[".length, end - "]]>".length);
    } else end = readTag();
    at = end;
  }
  if (open.length > 1) throw file.fault(`it is cut short: <${open.at(-1)?.name}> is never closed`, size);
  const [root, second] = top.children;
  const stray = top.texts[0]?.from ?? second?.at;
  if (root?.name !== "VTKFile") throw file.fault("it is not a VTK file");
  if (stray !== undefined) throw file.fault("something stands outside <VTKFile>", stray);
  return root;
}

function appendedEnd(file: VtkFile, start: number): number {
  const from = Math.max(start, file.input.size - BLOCK_BYTES);
  const index = file.bytesOf({ from, to: file.input.size }).lastIndexOf(APPENDED_END);
  if (index < 0) throw file.fault("it is cut short: <AppendedData> is never closed", start);
  return from + index;
}
