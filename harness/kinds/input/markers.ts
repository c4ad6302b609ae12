import { escapeRegex } from "../../support/wildcard.ts";

const NUMBERED = /^s\d+$/;

/** The `#s1` markers at line ends, which switch a line on for the subtests that they name. */
export class Markers {
  readonly #comment: string;
  readonly #pattern: RegExp;

  /** `named` are the subtests that settings declare; `s0`, `s1` and so on need no declaration. */
  constructor(comment: string, named: string[]) {
    const commentSign = escapeRegex(comment);
    const name = `(?:${[String.raw`s\d+`, ...named].join("|")})`;
    this.#comment = comment;
    this.#pattern = new RegExp(
      String.raw`${commentSign}${name}(?:(?:[ \t]*,[ \t]*(?:${commentSign})?|[ \t]+${commentSign})${name})*(?=\s*$)`,
    );
  }

  /** The first line that names each subtest. */
  find(lines: string[]): Map<string, number> {
    const found = new Map<string, number>();
    for (const [index, line] of lines.entries()) {
      for (const name of this.#read(line)?.names ?? []) {
        if (!found.has(name)) found.set(name, index + 1);
      }
    }
    return found;
  }

  /** The line as one subtest's engine sees it. A line that is off stays as an empty comment, to keep line numbers. */
  apply(line: string, subtest: string): string {
    const marked = this.#read(line);
    if (!marked) return line;
    const ending = /[\r\n]*$/.exec(line)?.[0] ?? "";
    if (!marked.names.includes(subtest)) return this.#comment + ending;
    const { text } = marked;
    return (text.trimStart().startsWith(this.#comment) ? text.replace(this.#comment, "") : text) + ending;
  }

  /** The line without the markers that end it. */
  withoutMarkers(line: string): string {
    return this.#read(line)?.text ?? line;
  }

  #read(line: string): { text: string; names: string[] } | undefined {
    const match = this.#pattern.exec(line);
    if (!match || line.trimStart().startsWith(`${this.#comment}@`)) return undefined;
    const names = match[0].replaceAll(this.#comment, " ").match(/[\w-]+/g) ?? [];
    return { text: line.slice(0, match.index).trimEnd(), names };
  }
}

/** Numbered subtests by number, from `s0`, which is the file as written; then the others as they were declared. */
export function orderSubtests(names: Iterable<string>): string[] {
  const all = [...new Set(names)];
  const numbered = all.filter((name) => NUMBERED.test(name));
  if (numbered.length > 0 && !numbered.includes("s0")) numbered.push("s0");
  numbered.sort((a, b) => Number(a.slice(1)) - Number(b.slice(1)));
  return [...numbered, ...all.filter((name) => !NUMBERED.test(name))];
}
