/** A bracket argument, in which CMake expands nothing. */
export function quoteForCMake(text: string): string {
  let equals = "=";
  while (`${text}]`.includes(`]${equals}]`)) equals += "=";
  // CMake drops a line break that follows the opening bracket.
  return `[${equals}[${/^\r?\n/.test(text) ? "\n" : ""}${text}]${equals}]`;
}

/** Labels or locks as one list. CMake's lists cannot hold every character, so those few are written as in a URL. */
export function listForCMake(items: string[]): string {
  return quoteForCMake(items.map((item) => item.replace(/[;[\]\\]/g, encodeURIComponent)).join(";"));
}
