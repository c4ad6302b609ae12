// The little of Python's literals that the header of a .npy file uses.

/** A tuple and a list are both arrays. */
export type Literal = string | number | boolean | Literal[] | Map<Literal, Literal>;

const DEEPEST = 64;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Undefined for any other text. */
export function parseLiteral(text: string): Literal | undefined {
  const pattern = /\s*(u?'(?:[^'\\]|\\.)*'|u?"(?:[^"\\]|\\.)*"|\d+L?|True|False|[()[\]{},:])/gy;
  const matches = [...text.matchAll(pattern)];
  if (matches.reduce((sum, [whole]) => sum + whole.length, 0) !== text.trimEnd().length) return undefined;
  const tokens = matches.map(([, token]) => token).reverse();
  const skips = (token: string): boolean => tokens.at(-1) === token && tokens.pop() === token;

  const parse = (depth: number): Literal | undefined => {
    const token = tokens.pop() ?? "";
    const closer = CLOSERS[token];
    if (!closer) return atomOf(token);
    const items: Literal[] = [];
    while (!skips(closer)) {
      const item = depth < DEEPEST ? parse(depth + 1) : undefined;
      if (item === undefined) return undefined;
      items.push(item);
      const isKey = token === "{" && items.length % 2 === 1;
      if (isKey ? !skips(":") : !skips(",") && tokens.at(-1) !== closer) return undefined;
    }
    if (token !== "{") return items;
    return new Map(items.flatMap((value, at) => (at % 2 === 1 ? [[items[at - 1] as Literal, value]] : [])));
  };
  const literal = parse(0);
  return tokens.length === 0 ? literal : undefined;
}

function atomOf(token: string): Literal | undefined {
  if (token === "True" || token === "False") return token === "True";
  if (/^\d/.test(token)) return Number.parseInt(token, 10);
  if (!/['"]$/.test(token)) return undefined;
  return token
    .slice(token.startsWith("u") ? 2 : 1, -1)
    .replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U000[\da-f]{5}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}
