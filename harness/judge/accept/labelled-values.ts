// Where columns or keys come and go, neither places nor counts show which number a NaN replaced. Labels do.
import { stripVTControlCharacters } from "node:util";
import type { AlignedPair } from "../../compare/index.ts";
import { groupBy } from "../../support/group-by.ts";
import { describeStandIn, NO_NUMBER, NUMBER } from "./stand-ins.ts";

const TOKEN = new RegExp(`(${NO_NUMBER.source})|(${NUMBER.source})|[a-z_]\\w*`, "gi");
const WHOLE_VALUE = new RegExp(`^[-+]?(?:${NO_NUMBER.source}|${NUMBER.source})$`, "i");
/** A longer run of changed lines is judged piece by piece, to bound the memory. */
const MOST_VALUES = 100_000;

interface Value {
  text: string;
  isNumber: boolean;
  line?: number;
  /** The last word before it on its line. */
  word: string;
  /** Its name in the header above, if the line has as many fields. */
  column?: string;
}

/** The values of one side's lines that differ. */
class Side {
  values: Value[] = [];
  #header: string[] = [];

  read(written: string, line: number | undefined, differs: boolean): void {
    const text = stripVTControlCharacters(written).replace(/\binf(?:inity)?[ -]norm/gi, "norm");
    const fields = text.match(/[^\s,;|]+/g) ?? [];
    const names = fields[0] === "#" ? fields.slice(1) : fields;
    if (names.length > 1 && names.every((name) => /^\W*[a-z]/i.test(name) && !WHOLE_VALUE.test(name)))
      this.#header = names;
    if (!differs) return;
    const isBanner = /^\s*\*/.test(text) && !fields.every((field) => /^[-+*.\de]+$/i.test(field));
    const isRow = fields.length === this.#header.length && this.#header !== names;
    let word = "";
    for (const [at, field] of fields.entries()) {
      const column = isRow && WHOLE_VALUE.test(field) ? this.#header[at] : undefined;
      for (const [token, standIn, number] of field.matchAll(TOKEN)) {
        if (!standIn && !number) word = token;
        else if (!token.startsWith("*") || !(isBanner || token === text.trim()))
          this.values.push({ text: token, isNumber: !standIn, line, word, column });
      }
    }
  }
}

/** Finds a label under which a run of changed lines has gained a stand-in, and has lost a number that it had. */
export class LabelledValues {
  readonly #base = new Side();
  readonly #tst = new Side();
  #found?: string;

  add({ kind, base, tst, baseLine, tstLine }: AlignedPair): void {
    if (this.#found) return;
    if (base !== undefined) this.#base.read(base, baseLine, kind !== "same");
    if (tst !== undefined) this.#tst.read(tst, tstLine, kind !== "same");
    if (kind === "same" || this.#base.values.length + this.#tst.values.length > MOST_VALUES) this.loss();
  }

  /** Ends the run of changed lines, and gives the first loss so far. */
  loss(): string | undefined {
    const [before, after] = [this.#base.values.splice(0), this.#tst.values.splice(0)];
    if (this.#found || after.every(({ isNumber }) => isNumber)) return this.#found;
    const hasColumns = [before, after].every((values) => values.some(({ column }) => column));
    const labelOf = ({ column, word }: Value) => (hasColumns && column) || word;
    const oldByLabel = groupBy(before, labelOf);
    for (const [label, values] of groupBy(after, labelOf)) {
      const old = oldByLabel.get(label) ?? [];
      const gained = standInsOf(values)[standInsOf(old).length];
      const kept = new Set(values.map(({ text }) => text));
      if (gained && old.some(({ text, isNumber }) => isNumber && !kept.has(text)))
        this.#found ??= describeStandIn(gained.text, gained.line);
    }
    return this.#found;
  }
}

const standInsOf = (values: Value[]): Value[] => values.filter(({ isNumber }) => !isNumber);
