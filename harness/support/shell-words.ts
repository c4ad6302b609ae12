// Commands as a person types them. We never hand one to a shell.
import { InputError } from "./errors.ts";

const WINDOWS = process.platform === "win32";

/** Cuts a command at the blanks that are not in quotes. */
export function splitCommand(text: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (/["']/.test(text.replace(word, ""))) throw new InputError(`a quote is not closed in: ${text}`);
  return (text.match(word) ?? []).map((quoted) => quoted.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** The text that `splitCommand` cuts into these words. */
export function joinCommand(words: string[]): string {
  const quote = (word: string) => `"${word.replaceAll('"', `"'"'"`)}"`;
  return words.map((word) => (/^[^\s"']+$/.test(word) ? word : quote(word))).join(" ");
}

/** One argument as the platform's usual shell reads it, for commands that a person copies. */
export function quoteArgument(text: string): string {
  if (WINDOWS && /^[\w:.\\/][\w:.\\/-]*$/.test(text)) return text;
  if (/^[\w@%+:./-][\w@%+=:,./#-]*$/.test(text) && !(WINDOWS && /[@,]/.test(text))) return text;
  return `'${text.replaceAll("'", WINDOWS ? "''" : String.raw`'\''`)}'`;
}
