import { readBoth } from "../trees/as-text.ts";
import { XML_ENDINGS } from "../trees/names.ts";
import { compareTrees } from "../trees/walk.ts";
import { readXml } from "../trees/xml-reader.ts";
import type { FormatReader } from "./format.ts";
import { jsonFormat } from "./json.ts";

export const xmlFormat: FormatReader = {
  ...jsonFormat,
  endings: XML_ENDINGS,
  *compare(job) {
    const [base, tst] = yield* readBoth(job, { format: "XML", mostMegabytes: 64, read: readXml });
    yield* compareTrees({ root: base }, { root: tst }, job);
  },
};
