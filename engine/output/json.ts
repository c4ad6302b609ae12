/** Raised only when a field changes its meaning or goes away. */
const JSON_VERSION = 1;
const NUMBERS_PER_PIECE = 4096;

/** Writes a study's results as JSON, in pieces, because millions of samples do not fit in one string. */
export function writeJson(results: object, write: (text: string) => void): void {
  const emit = (value: unknown, indent: string): void => {
    if (
      value instanceof Float64Array ||
      (Array.isArray(value) && value.every((item) => typeof item !== "object"))
    ) {
      write("[");
      for (let start = 0; start < value.length; start += NUMBERS_PER_PIECE) {
        const piece = Array.from<unknown, string>(value.slice(start, start + NUMBERS_PER_PIECE), literal);
        write((start > 0 ? ", " : "") + piece.join(", "));
      }
      return write("]");
    }
    if (typeof value !== "object" || value === null) return write(literal(value));
    const isList = Symbol.iterator in value;
    const members = Object.entries(value).filter(([, member]) => isList || member !== undefined);
    write(isList ? "[" : "{");
    members.forEach(([key, member], i) => {
      write(`${i > 0 ? "," : ""}\n${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}`);
      emit(member, `${indent}  `);
    });
    write(`\n${indent}${isList ? "]" : "}"}`);
  };
  emit({ version: JSON_VERSION, ...results }, "");
  write("\n");
}

/** JSON has no NaN or infinity, so they become the strings that `Number` reads back. */
function literal(value: unknown): string {
  return JSON.stringify(
    typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null),
  );
}
