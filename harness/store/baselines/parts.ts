// The text of a baseline that has several parts. docs/stored-formats.md specifies it.
import { checkHeadingsMerged } from "../../compare/input/not-output.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText, encodingOf } from "../../support/text.ts";

const VERSION = 1;
export const FIRST_LINE = `#@ basecheck baseline ${VERSION}\n`;

/** A part's heading. With `file` its bytes are in a file of their own; `absent` says that there must be none. */
export interface Heading {
  case: string;
  output: string;
  file?: string;
  absent?: true;
  unterminated?: true;
}

export interface StoredPart extends Heading {
  /** The line on which its text starts. */
  line: number;
  bytes: Buffer;
  /** The heading and the text exactly as they stand in the file. */
  stored: Buffer;
}

const STRING = String.raw`"(?:[^"\\]|\\[^])*"`;
const HEADING = new RegExp(
  `^#@ case=(${STRING}) output=(${STRING})(?: file=(${STRING})| (absent|unterminated))?[ \t]*$`,
);

/** Whether bytes from the start of a file are those of this format, of any version. */
export function hasParts(start: Buffer): boolean {
  return /^#@ basecheck baseline \d/.test(decodeText(start.subarray(0, 64)).replace(/^ï»¿/, ""));
}

/** Latin-1 maps each byte to one character, so that any bytes survive being handled as text. */
export function parseParts(bytes: Buffer, file: string): StoredPart[] {
  const plain = encodingOf(bytes.subarray(0, 2)).startsWith("utf16") ? Buffer.from(decodeText(bytes)) : bytes;
  checkHeadingsMerged(plain, file);
  let text = plain.toString("latin1").replace(/^ï»¿/, "");
  if (/^[^\n]*\r(?!\n)/.test(text.slice(0, 64))) text = text.replace(/\r\n?/g, "\n");
  const [top = "", ...pieces] = text.split(/(?<=\n)(?=#@)/);
  const version = Number(/\d+/.exec(top)?.[0]);
  if (version !== VERSION) {
    throw new InputError(`it has format ${version}, which needs a later basecheck`, { file, line: 1 });
  }
  if (/\n\s*\S/.test(top)) throw new InputError("text stands before the first heading", { file, line: 2 });

  const keys = new Set<string>();
  let line = 1 + countLines(top);
  return pieces.map((piece) => {
    const part = parsePart(piece, file, line);
    const key = JSON.stringify([part.case, part.output]);
    if (keys.has(key))
      throw new InputError("this heading stands twice; was a merge left undone?", { file, line });
    keys.add(key);
    line += countLines(piece);
    return part;
  });
}

function parsePart(piece: string, file: string, line: number): StoredPart {
  const whole = piece.endsWith("\n") ? piece : `${piece}\n`;
  const [top = "", title = "", ending = ""] = /^([^\n]*?)(\r?\n)/.exec(whole) ?? [];
  const [, name, output, side, flag] = HEADING.exec(decodeText(Buffer.from(title, "latin1"))) ?? [];
  const unquote = (text = ""): string => {
    try {
      return JSON.parse(text);
    } catch {
      throw new InputError('expected a heading such as #@ case="s1" output="stdout"', { file, line });
    }
  };
  let body = whole.slice(top.length).replace(/(?<=^|\n)\\(?=\\*#@)/g, "");
  if ((side !== undefined || flag === "absent") && /\S/.test(body)) {
    const fault = "text follows a heading that takes none; is the next heading damaged?";
    throw new InputError(fault, { file, line: line + 1 });
  }
  if (flag === "unterminated") body = body.slice(0, body.endsWith(ending) ? -ending.length : -1);
  return {
    case: unquote(name),
    output: unquote(output),
    ...(side !== undefined && { file: unquote(side) }),
    ...(flag === "absent" && { absent: true }),
    line: line + 1,
    bytes: Buffer.from(body, "latin1"),
    stored: Buffer.from(whole, "latin1"),
  };
}

export function formatPart({ case: name, output, file, absent }: Heading, bytes?: Buffer): Buffer {
  const text = bytes?.toString("latin1").replace(/(?<=^|\n)(?=\\*#@)/g, "\\") ?? "";
  const unterminated = text !== "" && !text.endsWith("\n");
  const words = [`case=${JSON.stringify(name)}`, `output=${JSON.stringify(output)}`];
  if (file !== undefined) words.push(`file=${JSON.stringify(file)}`);
  if (absent) words.push("absent");
  if (unterminated) words.push("unterminated");
  return Buffer.concat([
    Buffer.from(`#@ ${words.join(" ")}\n`),
    Buffer.from(unterminated ? `${text}\n` : text, "latin1"),
  ]);
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
