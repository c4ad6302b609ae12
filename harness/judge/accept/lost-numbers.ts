// Finds a NaN, an infinity or Fortran's overflow stars where the baseline has a number.
import { stripVTControlCharacters } from "node:util";
import { type AlignedPair, type CompareOptions, compareSync, type ValuePair } from "../../compare/index.ts";
import { InputError } from "../../support/errors.ts";
import { compareOutput } from "../compare-output.ts";
import type { Sides } from "../sides.ts";
import { LabelledValues } from "./labelled-values.ts";
import { describeStandIn, mayHoldStandIn, NO_NUMBER, NUMBER } from "./stand-ins.ts";

/** Says where the first number was lost, if any was. */
export async function lostNumberIn({ base, tst, spec }: Sides): Promise<string | undefined> {
  if (!base || !tst || !(await mayHoldStandIn({ path: tst.path }))) return undefined;
  const search = new Search();
  const visit = (values: ValuePair[], pair: AlignedPair) => search.visit(values, pair);
  try {
    await compareOutput({ ...spec, compareWith: undefined }, base, tst, { visit });
  } catch (error) {
    // An output that its own command compares may be of a format that we cannot read.
    if (!(error instanceof InputError && spec.compareWith)) throw error;
  }
  return search.end();
}

/** The same for two texts in memory. */
export function lostNumberInText(base: Buffer, text: string, options: CompareOptions): string | undefined {
  const search = new Search();
  try {
    compareSync(
      { bytes: base },
      { text },
      {
        ...options,
        onValue: (value) => search.visitValue(value),
        onLine: (pair) => search.visit([], pair),
      },
    );
  } catch (error) {
    // The baseline is of another kind of value.
    if (!(error instanceof InputError)) throw error;
  }
  return search.end();
}

class Search {
  #found?: string;
  /** Lines that changed much are not paired, so each run of lines that differ is also counted as a whole. */
  #hunk = new Balance();
  readonly #labelled = new LabelledValues();

  visitValue({ base, baseValue, tst, tstValue, tstLine, variable, path }: ValuePair): void {
    if (baseValue !== null && tstValue === null)
      this.#found ??= `${tst} in place of ${base} ${variable === undefined ? `on line ${tstLine}` : `at ${path}`}`;
  }

  visit(values: ValuePair[], pair: AlignedPair): void {
    this.#found ??= pair.newNonfinite;
    if (this.#found) return;
    // A path has paired the values already.
    if (pair.path === undefined) this.#labelled.add(pair);
    if (pair.kind === "same") {
      this.#found = this.#hunk.loss();
      this.#hunk = new Balance();
      return;
    }
    for (const value of values) this.visitValue(value);
    if (pair.kind === "changed") this.#found ??= new Balance().add(pair).loss();
    this.#hunk.add(pair);
  }

  end(): string | undefined {
    return this.#found ?? this.#hunk.loss() ?? this.#labelled.loss();
  }
}

/** How many numbers, and how many stand-ins for one, some lines have gained. */
class Balance {
  #numbers = 0;
  #standIns = 0;
  #example?: string;

  add({ base = "", tst = "", tstLine }: AlignedPair): this {
    const [before, after] = [tokensOf(base), tokensOf(tst)];
    this.#numbers += after.numbers - before.numbers;
    this.#standIns += after.standIns.length - before.standIns.length;
    if (after.standIns.length > before.standIns.length) {
      const standIn = after.standIns.find((token) => !before.standIns.includes(token)) ?? after.standIns[0];
      this.#example ??= describeStandIn(standIn ?? "", tstLine);
    }
    return this;
  }

  /** A new banner of stars, or the words "inf norm", take no number away. */
  loss(): string | undefined {
    return this.#standIns > 0 && this.#numbers < 0 ? this.#example : undefined;
  }
}

function tokensOf(line: string): { numbers: number; standIns: string[] } {
  const text = stripVTControlCharacters(line);
  return {
    numbers: text.replace(NO_NUMBER, " ").match(NUMBER)?.length ?? 0,
    standIns: text.match(NO_NUMBER) ?? [],
  };
}
