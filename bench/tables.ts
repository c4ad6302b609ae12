// Large tables of doubles, for the benchmarks of comparing.
import { appendFileSync, writeFileSync } from "node:fs";

const COLUMNS = 8;
const BYTES_A_ROW = 198;

function random(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export interface Table {
  megabytes: number;
  /** Each value is off by up to this much, relatively. */
  noise?: number;
  /** And by this much besides. */
  bias?: number;
  insertLine?: boolean;
  /** Zeros at the end of a fraction are left out, as with `%g`, so two tables' lines differ in length. */
  trimsZeros?: boolean;
}

/** Each row is a label and eight doubles at 17 digits. A name that ends in .csv gets commas and a header. */
export function writeTable(
  path: string,
  { megabytes, noise = 0, bias = 0, insertLine, trimsZeros }: Table,
): string {
  const csv = path.endsWith(".csv");
  const [value, jitter] = [random(1), random(2)];
  const rows = Math.round((megabytes * 1e6) / BYTES_A_ROW);
  writeFileSync(path, csv ? "label,a,b,c,d,e,f,g,h\n" : "");
  let text = "";
  for (let row = 0; row < rows; row++) {
    if (insertLine && row === rows >> 1) text += "one more iteration\n";
    text += `row${row}`;
    for (let column = 0; column < COLUMNS; column++) {
      const exact = (2 * value() - 1) * 10 ** Math.floor(12 * value() - 6);
      const written = (exact * (1 + bias + noise * (2 * jitter() - 1))).toExponential(16);
      text += (csv ? "," : " ") + written.replace(/e([+-])(\d)$/, "e$10$2");
    }
    text += "\n";
    if (text.length < 1e6 && row < rows - 1) continue;
    appendFileSync(path, trimsZeros ? text.replace(/0+e/g, "e") : text);
    text = "";
  }
  return path;
}
