// Every array format as a `FormatReader`. They differ only in how a file becomes a `Dataset`.

import { asPrinted } from "../arrays/as-printed.ts";
import { compareDatasets } from "../arrays/compare-datasets.ts";
import type { Dataset } from "../arrays/dataset.ts";
import { ARRAY_FORMATS } from "../arrays/formats.ts";
import { matchMeshes, meshOf } from "../arrays/mesh/match.ts";
import { openDataset } from "../arrays/open-dataset.ts";
import type { Work } from "../input/byte-reader.ts";
import { variableSeries } from "../series/by-variable.ts";
import type { ArrayFormatName } from "../settings.ts";
import { openUnlessText } from "./arrays-as-text.ts";
import type { CompareJob, FormatReader } from "./format.ts";

function arrayFormat(name: ArrayFormatName): FormatReader {
  return {
    ...ARRAY_FORMATS[name],
    address: "variable",
    *compare(job) {
      const base = yield* openUnlessText(job, name);
      job.findings.lacksMesh = job.settings.matchMesh === true && !meshOf(base);
      let tst: Dataset | undefined;
      try {
        if (!job.identical) tst = openDataset(job.tst.input, name, job.settings);
        yield* compareDatasets(...(tst ? yield* aligned(base, tst, job) : ([base, base] as const)), job);
      } finally {
        base.close?.();
        tst?.close?.();
      }
    },
    seriesNamer: () => () => [],
    scopeOfText: ({ variable }) => (variable === undefined ? undefined : variableSeries(variable).scope),
  };
}

/** The two in one precision and, on request, in one order. */
function* aligned(first: Dataset, second: Dataset, job: CompareJob): Work<[base: Dataset, tst: Dataset]> {
  const both = asPrinted(first, second);
  if (!job.settings.matchMesh) return both;
  const { base, tst, fault } = yield* matchMeshes(...both, [job.base.input.name, job.tst.input.name]);
  if (fault) job.findings.addOther({ kind: "changed", note: fault });
  return [base, tst];
}

export const arrayFormats = Object.fromEntries(
  (Object.keys(ARRAY_FORMATS) as ArrayFormatName[]).map((name) => [name, arrayFormat(name)]),
) as Record<ArrayFormatName, FormatReader>;
