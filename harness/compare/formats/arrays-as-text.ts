// An array file in ASCII is compared as text where the settings were written for its lines.
import { InputError } from "../../support/errors.ts";
import type { Dataset } from "../arrays/dataset.ts";
import { ARRAY_FORMATS } from "../arrays/formats.ts";
import { openDataset } from "../arrays/open-dataset.ts";
import type { Work } from "../input/byte-reader.ts";
import { SNIFF_BYTES } from "../input/sniff.ts";
import { Rulebook } from "../rules/rulebook.ts";
import type { ArrayFormatName } from "../settings.ts";
import { ReadAsText, settingForLines } from "../trees/as-text.ts";
import { holdsData } from "./binary.ts";
import type { CompareJob } from "./format.ts";

/** Opens the baseline, or throws `ReadAsText`. A setting that only arrays can honour keeps the file an array. */
export function* openUnlessText(job: CompareJob, format: ArrayFormatName): Work<Dataset> {
  const { base, tst, settings, rulebook } = job;
  const open = () => openDataset(base.input, format, settings);
  const isForArrays =
    settings.format ?? (settings.matchMesh || rulebook.rules.some(({ rule }) => rule.variable));
  if (isForArrays || !ARRAY_FORMATS[format].isText?.(base.input.slice(0, SNIFF_BYTES))) return open();

  const readAsText = (reason: string): void => {
    if (!holdsData(base.input) && !holdsData(tst.input)) throw new ReadAsText(reason);
  };
  const names = settings.outputName === undefined ? [base.input.name, tst.input.name] : [settings.outputName];
  const forText = new Rulebook(settings, names);
  const hasDigits = [settings.tolerance, ...rulebook.rules.map(({ rule }) => rule)].some(
    (limits) => limits?.digits !== undefined,
  );
  const reason = hasDigits
    ? 'a tolerance has "digits"'
    : yield* settingForLines({ ...job, rulebook: forText });
  if (reason) readAsText(reason);
  try {
    return open();
  } catch (error) {
    if (settings.isFiltered && error instanceof InputError) readAsText(`after the filters, ${error.message}`);
    throw error;
  }
}
