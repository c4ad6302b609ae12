// Users' text goes only into code, where nothing is markup, a link, a mention or an emoji.

import { printable, printableLine } from "../../harness/support/text.ts";

/** For a block of HTML, in which Markdown is not read as long as no line is blank. */
export function code(text: string): string {
  return `<code>${printableLine(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</code>`;
}

function fenced(text: string): string {
  const safe = printable(text);
  // A fence longer than any run of backticks inside cannot be closed early.
  const longest = (safe.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${safe}\n${fence}`;
}

/** `title` is HTML. */
export function fold(title: string, text: string, isOpen = false): string {
  return `<details${isOpen ? " open" : ""}><summary>${title}</summary>\n\n${fenced(text)}\n\n</details>`;
}
