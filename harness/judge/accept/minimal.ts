// A new baseline that differs from the old one only in the lines that failed.

import type { AlignedPair } from "../../compare/index.ts";
import { addressOf } from "../../compare/index.ts";
import { bytesOf, type Content } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText, encodingOf } from "../../support/text.ts";
import type { Visiting } from "../compare-output.ts";
import { compareOutput, contentOf } from "../compare-output.ts";
import type { Sides } from "../sides.ts";

/** Both texts are held in memory. */
const MOST_MEGABYTES = 64;

/** The baseline with the result's failing lines put in; or why the whole result must be stored. */
export async function minimalText({ base, tst, spec, output }: Sides): Promise<Buffer | string> {
  if (!base || !tst || !output.comparison || ["offset", "variable"].includes(addressOf(output.comparison))) {
    return "it is not compared by lines";
  }
  const old = await textOf(contentOf(base));
  // The hash is checked while reading, so the lines that go into the baseline are the ones that were judged.
  const fresh = await textOf({ path: tst.path, hash: output.tst?.hash });
  if (!old || !fresh) return `it is larger than ${MOST_MEGABYTES} MB`;
  const compareWithResult = (bytes: Buffer, visiting?: Visiting) =>
    compareOutput(spec, { bytes, name: base.name }, { bytes: fresh, name: tst.name }, visiting);

  const edits = new Edits(old, fresh, spec.options.whitespace === "exact");
  await compareWithResult(old, { visit: (_values, pair) => edits.apply(pair) });

  const merged = edits.result();
  const agrees = await compareWithResult(merged).then(
    ({ same }) => same,
    (error: unknown) => (error instanceof InputError ? false : Promise.reject(error)),
  );
  return agrees ? merged : "its old and new lines do not fit together";
}

async function textOf(content: Content): Promise<Buffer | undefined> {
  const bytes = await bytesOf(content, (MOST_MEGABYTES << 20) + 1);
  if (bytes.length > MOST_MEGABYTES << 20) return undefined;
  return encodingOf(bytes.subarray(0, 2)).startsWith("utf16") ? Buffer.from(decodeText(bytes)) : bytes;
}

const ENDING = /\r\n?|\n/g;

/** Latin-1 maps each byte to one character, so that the lines which stay keep their bytes. */
function linesOf(bytes: Buffer): string[] {
  return bytes.toString("latin1").match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

/** Starts from the old text, so that ignored lines and the order of unordered ones stay too. */
class Edits {
  /** What stands in place of each old line, from 1; at 0, what comes before the first. */
  readonly #lines: string[];
  readonly #fresh: string[];
  /** The old text's line end, where that does not matter to the comparison. */
  readonly #ending?: string;
  readonly #added = new Map<number, string[]>();
  #oldLine = 0;

  constructor(old: Buffer, fresh: Buffer, exact: boolean) {
    this.#lines = ["", ...linesOf(old)];
    this.#fresh = linesOf(fresh);
    this.#ending = exact ? undefined : (this.#lines[1]?.match(ENDING)?.[0] ?? "\n");
  }

  apply({ kind, path, baseLine, tstLine, base = "", tst = "" }: AlignedPair): void {
    // A JSON value that agrees may share its line with one that does not, so it cannot mark a place.
    if (kind === "same" && path !== undefined) return;
    // A table's quoted cell can make one row of several lines.
    const heightOf = (text: string) => text.split("\n").length;
    if (baseLine !== undefined) this.#oldLine = baseLine + heightOf(base) - 1;
    if (kind === "same") return;
    const lines = tstLine === undefined ? [] : this.#fresh.slice(tstLine - 1, tstLine - 1 + heightOf(tst));
    const text = lines.map((line) => this.#ended(line.replace(ENDING, this.#ending ?? "$&"))).join("");
    if (baseLine === undefined) {
      const added = this.#added.get(this.#oldLine) ?? [];
      added.push(text);
      this.#added.set(this.#oldLine, added);
    } else {
      this.#lines.fill("", baseLine, this.#oldLine + 1);
      this.#lines[baseLine] = text;
    }
  }

  result(): Buffer {
    const lines = this.#lines.map((line, at) => {
      const added = this.#added.get(at);
      return added ? this.#ended(line) + added.join("") : line;
    });
    return Buffer.from(lines.join(""), "latin1");
  }

  #ended(line: string): string {
    return /[^\r\n]$/.test(line) ? line + (this.#ending ?? "") : line;
  }
}
