// Release 0.1.0 knew only Dakota 6.16, so its results carry the hash of a shorter table and one rule less.

import { LineFilter } from "../../judge/extract/line-filter.ts";
import type { Case } from "../../project/case.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { Settings } from "../../project/config/settings.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import { bytesOf } from "../../support/content.ts";
import { isFile } from "../../support/files.ts";
import { decodeText } from "../../support/text.ts";
import { SINCE_6_16 } from "./extraction.ts";
import { isVarianceRule } from "./tolerances.ts";

/** Such a result may be accepted if that table missed nothing of its output. Any other would cut a baseline short. */
export async function holdsAsReleased(
  testCase: Case,
  settingsHash: string,
  rawPathOf: (output: string) => string,
): Promise<boolean> {
  const now = testCase.settings as Settings;
  const released = {
    ...now,
    filters: withoutAdditions(now.filters),
    rules: now.rules.filter((rule) => !isVarianceRule(rule)),
  };
  const { settings } = await fingerprintOfFiles({ ...testCase, settings: released });
  const path = rawPathOf(testCase.outputs[0]?.name ?? "stdout");
  if (settings !== settingsHash || !isFile(path)) return false;
  const [before, after] = [new LineFilter(released.filters), new LineFilter(now.filters)];
  const lines = decodeText(await bytesOf({ path })).split(/\r\n?|\n/);
  return lines.every((line) => before.next(line) === after.next(line));
}

function withoutAdditions(filters: Filter[]): Filter[] {
  const additions = Object.values(SINCE_6_16).map((pattern) => JSON.stringify(`|${pattern}`).slice(1, -1));
  const json = additions.reduce((text, addition) => text.replace(addition, ""), JSON.stringify(filters));
  return JSON.parse(json) as Filter[];
}
