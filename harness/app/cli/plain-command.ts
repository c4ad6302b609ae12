// `basecheck run heat` has nothing to parse, and loading yargs would take as long as starting Node.
import { COMMANDS } from "./command-list.ts";

/** These need no option, and have none with a default. */
export const PLAIN_COMMANDS = ["run", "list", "recheck", "accept", "review"];

/** What yargs would make of an everyday command without options. Nothing for any other command line. */
export function plainCommand([name = "", ...selection]: string[]) {
  if (!PLAIN_COMMANDS.includes(name) || !selection.every(isPlainWord)) return undefined;
  const load = COMMANDS.find(([usage]) => usage.startsWith(`${name} `))?.[2];
  return load && { name, load, options: { $0: "basecheck", _: [name], selection } };
}

/** yargs takes `help` for `--help`. */
const isPlainWord = (word: string): boolean => /^[\w.[][\w./#,=*[\]~-]*$/.test(word) && word !== "help";
