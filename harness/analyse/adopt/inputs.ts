// What the inputs themselves tell: their comment mark, and the files that they need.

import { dirname, join, posix } from "node:path";
import { namedInInput } from "../../project/named-in-input.ts";
import { staysInside } from "../../support/files.ts";
import { plural } from "../../support/text.ts";
import { escapeRegex } from "../../support/wildcard.ts";
import { type Guess, someOf } from "./draft.ts";
import type { Input } from "./layouts.ts";
import { soundsLikeReference, unpackedName } from "./names.ts";
import { textAt } from "./texts.ts";

const COMMENT_MARKS = ["#", "//", "**", "!", "%", "--", ";", "$", "*"];

const COMMENT_LINE = /^[ \t]*(?:#(?!include)|\/\/|\*\*|!(?!include)|%).*/gm;

export interface Needs {
  /** By paths from the input's folder. */
  named: string[];
  /** The comment marks that begin a line of it, and those after which it has what would read as our settings. */
  marks: string[];
  clashes: string[];
}

export function needsOf(input: Input, folder: string): Needs {
  const likely = [...input.references].filter(([template]) => soundsLikeReference(template) > 0);
  const references = new Set(likely.map(([, file]) => unpackedName(file)));
  const path = join(folder, input.file);
  const text = textAt(path) ?? "";
  const isLeftOut = (name: string) => {
    const file = unpackedName(posix.join(posix.dirname(input.file), name));
    return file === unpackedName(input.file) || references.has(file);
  };
  const having = (pattern: (mark: string) => string) =>
    COMMENT_MARKS.filter((mark) => new RegExp(pattern(escapeRegex(mark)), "m").test(text));
  return {
    named: namedInInput(text.replace(COMMENT_LINE, ""), dirname(path), isLeftOut),
    // Without the blank, "#include" and "*NODE" would count.
    marks: having((mark) => String.raw`^[ \t]*${mark}[ \t]+\S`),
    clashes: having((mark) => String.raw`${mark}(?:[ \t]*@|[sp]\d+\b)`),
  };
}

export function commentGuess(all: Needs[]): Guess {
  const count = (mark: string) => all.filter(({ marks }) => marks.includes(mark)).length;
  const [mark = "#"] = COMMENT_MARKS.toSorted((a, b) => count(b) - count(a));
  if (count(mark) === 0)
    return {
      why: "No comments were found in the inputs, so no settings are read from them.",
      settings: { comment: false },
    };
  if (all.some(({ clashes }) => clashes.includes(mark))) {
    const why = `Some comments after ${mark} would read as settings, so none are read from the inputs.`;
    return { why, settings: { comment: false } };
  }
  return {
    why: `Comments begin with ${mark}, so an input can have settings after ${mark}@.`,
    settings: { comment: mark },
  };
}

/** The paths, from the project's folder, by which an input leads out of its own. */
export function outsideOf({ file }: Input, { named }: Needs): string[] {
  return named.filter((name) => !staysInside(name)).map((name) => posix.join(posix.dirname(file), name));
}

export function dataGuesses(needs: Map<Input, Needs>): Guess[] {
  const guesses: Guess[] = [];
  const inClean = [...needs.values()].filter((each) => each.named.every(staysInside));
  const named = [...new Set(inClean.flatMap((each) => each.named))];
  if (named.length > 0) {
    const why = `The files that an input names are copied into its folder, such as ${someOf(named, 2)}.`;
    guesses.push({ why, settings: { namedFiles: true } });
  }
  const reaching = [...needs]
    .filter(([input, each]) => outsideOf(input, each).length > 0)
    .map(([{ file }]) => file);
  if (reaching.length > 0) {
    guesses.push({
      why: `A path leads out of the folder in ${plural(reaching.length, "input")}. These run where they lie, and write there.`,
      settings: { workdir: "scenario", ...(named.length > 0 && { namedFiles: false }) },
      only: reaching.length < needs.size ? reaching : undefined,
    });
  }
  return guesses;
}
