// The `where` of a rule: a test of one column's value.

export interface Condition {
  /** A position from 1, a header's name, or a JSON path. */
  column: number | string;
  /** A row that lacks the column, or has no number where one is asked for, meets no condition. */
  holds(cell: string | undefined): boolean;
}

const TESTS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

// A name may hold a sign itself, as T(x=0.3) does, so a sign between blanks is looked for first.
const SPACED = /^(.*?\S)\s+(<=|>=|!=|==?|<|>)\s+([^\s<>=].*)$/;
const TIGHT = /^([^<>=!]*[^\s<>=!])\s*(<=|>=|!=|==?|<|>)\s*([^\s<>=].*)$/;

function numberIn(text: string): number | undefined {
  return /^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i.test(text)
    ? Number(text.replace(/d/i, "e"))
    : undefined;
}

/** Reads `Step > 3000`, `$1 <= 0.5` or `phase = solid`. Undefined when it is no such condition. */
export function parseCondition(text: string): Condition | undefined {
  const [, name, written = "", value = ""] = SPACED.exec(text.trim()) ?? TIGHT.exec(text.trim()) ?? [];
  const sign = written.replace("==", "=");
  const test = TESTS[sign];
  if (name === undefined || !test || /^\$0+$|[<>]/.test(name) || /[<>=]/.test(value)) return undefined;
  const column = /^\$\d+$/.test(name) ? Number(name.slice(1)) : name;
  const limit = numberIn(value);
  if (limit === undefined) {
    // Taken for one word, a list would make `!=` hold in every row.
    const isList = /^[-+.\d]+\s*,|\s(?:or|and)\s/.test(value);
    if (isList || (sign !== "=" && sign !== "!=")) return undefined;
    return { column, holds: (cell) => Boolean(cell) && (cell === value) === (sign === "=") };
  }
  return {
    column,
    holds(cell = "") {
      const number = numberIn(cell);
      return number !== undefined && test(number, limit);
    },
  };
}
