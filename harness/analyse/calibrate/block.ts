// The lines that `calibrate --write` keeps in a scenario's header. Every other byte of the file stays as it is.
import { CALIBRATED } from "../../kinds/input/header.ts";
import { encodingOf } from "../../support/text.ts";

const { begin: BEGIN, end: END } = CALIBRATED;

/** What follows `#@` in each line of the scenario's block. */
export function blockOf(bytes: Buffer, comment: string): string[] {
  const { ours } = split(decodeLosslessly(bytes).text, comment);
  return ours.slice(1, -1).map((line) =>
    line
      .trim()
      .slice(comment.length + 1)
      .trim(),
  );
}

/** The scenario with `settings` as its block, in place of any that it has. With none, the block is taken out. */
export function withBlock(bytes: Buffer, comment: string, settings: string[], note = ""): Buffer {
  const { text, encode } = decodeLosslessly(bytes);
  const { bom, kept, begin, input } = split(text, comment);
  if (settings.length > 0) {
    // Below the user's settings, because the later of two overlapping settings wins.
    const at = Math.max(
      kept.findLastIndex(starts(`${comment}@`)) + 1,
      begin,
      kept[0]?.startsWith("#!") ? 1 : 0,
    );
    const ending = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    const block = [` ${BEGIN}${note}`, ...settings.map((line) => `@ ${line}`), ` ${END}`];
    const unended = /[^\r\n]$/.test(kept[at - 1] ?? "");
    kept.splice(at, 0, unended ? ending : "", ...block.map((line) => comment + line + ending));
  }
  return encode(bom + kept.join("") + input.join(""));
}

const starts = (prefix: string) => (line: string) => line.trim().startsWith(prefix);

/** Splits a scenario into the block (`ours`), the other comments at its top (`kept`) and what follows (`input`). */
function split(text: string, comment: string) {
  const bom = /^(\uFEFF|ï»¿)?/.exec(text)?.[0] ?? "";
  const input = text.slice(bom.length).split(/(?<=\n|\r(?!\n))/);
  const first = input.findIndex(
    (line, at) => line.trim() !== "" && !starts(comment)(line) && !(at === 0 && line.startsWith("#!")),
  );
  const top = input.splice(0, first < 0 ? input.length : first);
  const end = top.findIndex(starts(`${comment} ${END}`));
  const begin = top.slice(0, Math.max(end, 0)).findLastIndex(starts(`${comment} ${BEGIN}`));
  const isOurs = (line: string, at: number) =>
    begin >= 0 && (at === begin || at === end || (at > begin && at < end && starts(`${comment}@`)(line)));
  return { bom, begin, ours: top.filter(isOurs), kept: top.filter((line, at) => !isOurs(line, at)), input };
}

function decodeLosslessly(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const encoding = encodingOf(bytes);
  if (encoding === "utf8" || encoding === "latin1") {
    return { text: bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
  }
  const even = bytes.length - (bytes.length % 2);
  const ordered = (pairs: Buffer) => (encoding === "utf16be" ? Buffer.from(pairs).swap16() : pairs);
  return {
    text: ordered(bytes.subarray(0, even)).toString("utf16le"),
    encode: (text) => Buffer.concat([ordered(Buffer.from(text, "utf16le")), bytes.subarray(even)]),
  };
}
