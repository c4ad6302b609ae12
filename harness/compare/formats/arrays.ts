// Every array format as a `FormatReader`. They differ only in how a file becomes a `Dataset`.
import { compareDatasets } from "../arrays/compare-datasets.ts";
import type { Dataset } from "../arrays/dataset.ts";
import { ARRAY_FORMATS } from "../arrays/formats.ts";
import { openDataset } from "../arrays/open-dataset.ts";
import { variableSeries } from "../series/by-variable.ts";
import type { ArrayFormatName } from "../settings.ts";
import type { FormatReader } from "./format.ts";

function arrayFormat(name: ArrayFormatName): FormatReader {
  return {
    ...ARRAY_FORMATS[name],
    address: "variable",
    *compare(job) {
      const base = openDataset(job.base.input, name, job.settings);
      let tst: Dataset | undefined;
      try {
        if (!job.identical) tst = openDataset(job.tst.input, name, job.settings);
        yield* compareDatasets(base, tst ?? base, job);
      } finally {
        base.close?.();
        tst?.close?.();
      }
    },
    seriesNamer: () => () => [],
    scopeOfText: ({ variable }) => (variable === undefined ? undefined : variableSeries(variable).scope),
  };
}

export const arrayFormats = Object.fromEntries(
  (Object.keys(ARRAY_FORMATS) as ArrayFormatName[]).map((name) => [name, arrayFormat(name)]),
) as Record<ArrayFormatName, FormatReader>;
