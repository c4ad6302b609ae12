import { InputError } from "../../support/errors.ts";

/** One condition of a Catch2 test spec: `name*`, `[tag]`, or either after `~`. */
export interface Term {
  kind: "name" | "tag";
  text: string;
  negated: boolean;
}

const TOKEN = /\s*(?:(,)|(~|exclude:)?\s*(?:\[([^[\]]+)\]|"([^"]+)"|((?:\\.|(?!~\[|\s~)[^,[\]\\])+)))/y;

/** The alternatives of a spec, which commas separate. All the terms of one alternative must hold. */
export function parseCatch2Spec(spec: string): Term[][] {
  const text = spec.trim();
  const alternatives: Term[][] = [[]];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
    const rest = text.slice(TOKEN.lastIndex);
    const match = TOKEN.exec(text);
    if (!match) throw new InputError(`"${spec}" is no id or path, and as a spec it breaks at "${rest}"`);
    const [, comma, not, tag, quoted, name = ""] = match;
    const negated = not !== undefined;
    if (comma) alternatives.push([]);
    else if (tag) alternatives.at(-1)?.push({ kind: "tag", text: tag, negated });
    else alternatives.at(-1)?.push({ kind: "name", text: quoted ?? name.trim(), negated });
  }
  const filled = alternatives.filter((terms) => terms.length > 0);
  if (filled.length === 0) throw new InputError(`"${spec}" selects nothing: it is empty`);
  return filled;
}
