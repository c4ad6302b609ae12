import { plural } from "../../support/text.ts";
import type { Work } from "../input/byte-reader.ts";
import { firstUnequalByte } from "../input/byte-reader.ts";
import { isBinary } from "../input/sniff.ts";
import type { CompareJob, FormatReader } from "./format.ts";
/** Any file that is not text. It has no values, and agrees only with the same bytes. */
export const binaryFormat: FormatReader = {
  endings: [],
  recognises: isBinary,
  address: "offset",
  compare: compareBytes,
  seriesNamer: () => () => [],
  scopeOfText: () => undefined,
};

function* compareBytes({ base: { input: base }, tst: { input: tst }, findings }: CompareJob): Work {
  const offset = yield* firstUnequalByte(base, tst);
  if (offset === undefined) return;
  const sizes = base.size === tst.size ? "" : `; ${plural(base.size, "byte")} became ${tst.size}`;
  findings.addOther({ kind: "changed", note: `the bytes differ from offset ${offset} on${sizes}` });
}
