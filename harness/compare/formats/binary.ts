import { plural } from "../../support/text.ts";
import type { ByteReader, Work } from "../input/byte-reader.ts";
import { firstUnequalByte } from "../input/byte-reader.ts";
import { isBinary, signsOfData } from "../input/sniff.ts";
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

/** Whether binary data stands anywhere in a file, as after the long text header of a VTK file. */
export function holdsData(input: ByteReader): boolean {
  for (const chunk of input.chunks()) if (signsOfData(chunk) > 0) return true;
  return false;
}
