// Finds a NaN, an infinity or Fortran's overflow stars where the baseline has a number.
import { stripVTControlCharacters } from "node:util";
import { type AlignedPair, isBinary, type SeriesVisitor } from "../../compare/index.ts";
import { chunksOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { compareOutput } from "../compare-output.ts";
import type { Sides } from "../sides.ts";

/** As C, Fortran, Julia, NumPy, Java and old Windows runtimes print them. */
const NO_NUMBER =
  /\d\.#[a-z]+\d*|(?<![a-z_])(?:[qs]?nan[qs]?|inf(?:inity)?)(?:16|32|im|[ij])?(?![a-z_])|∞|\*{2,}/gi;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?/gi;

/** Says where the first number was lost, if any was. */
export async function lostNumberIn({ base, tst, spec }: Sides): Promise<string | undefined> {
  if (!base || !tst || !(await mayHoldStandIn(tst))) return undefined;
  let found: string | undefined;
  // Lines that changed much are not paired, so each run of lines that differ is also counted as a whole.
  let hunk = new Balance();
  const visit: SeriesVisitor = (values, pair) => {
    if (found) return;
    if (pair.kind === "same") {
      found = hunk.loss();
      hunk = new Balance();
      return;
    }
    const lost = values.find(({ baseValue, tstValue }) => baseValue !== null && tstValue === null);
    if (lost) found = `${lost.tst} in place of ${lost.base} on line ${lost.tstLine}`;
    else if (pair.kind === "changed") found = new Balance().add(pair).loss();
    hunk.add(pair);
  };
  try {
    await compareOutput({ ...spec, compareWith: undefined }, base, tst, { visit });
  } catch (error) {
    // An output that its own command compares may be of a format that we cannot read.
    if (!(error instanceof InputError && spec.compareWith)) throw error;
  }
  return found ?? hunk.loss();
}

/** Visiting every line is slow, and most large outputs hold nothing like a stand-in. */
async function mayHoldStandIn({ path }: { path: string }): Promise<boolean> {
  let seam = "";
  for await (const chunk of chunksOf({ path })) {
    // It may be packed text.
    if (seam === "" && isBinary(chunk)) return true;
    const text = seam + chunk.toString("latin1");
    // The last three bytes are those of the sign for infinity.
    if (/nan|inf|\*\*|\.#|\xe2\x88\x9e/i.test(text)) return true;
    seam = text.slice(-2);
  }
  return false;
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
      const meaning = standIn?.startsWith("*") ? " (an overflow)" : "";
      this.#example ??= `${standIn}${meaning} in place of a number on line ${tstLine}`;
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
