import { readFileSync } from "node:fs";
import * as z from "zod";
import type { Case } from "../../project/case.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { readJsonFile } from "../../support/json-file.ts";
import { decodeText } from "../../support/text.ts";
import { validate } from "../../support/validate.ts";
import type { Weigh } from "./split.ts";

const timingSchema = z.object({
  id: z.string(),
  durationMs: z.number().min(0),
  verdict: z.string().optional(),
});
const reportSchema = z.object({ cases: z.array(timingSchema) });

export type CaseDuration = z.output<typeof timingSchema>;

/** The times in a JSON report. */
export function readTimings(file: string): CaseDuration[] {
  let value: unknown;
  try {
    value = JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    // A machine that went on without the file would deal the cases otherwise than the rest.
    if (!(error instanceof SyntaxError)) throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
    // This reader is slower, but it allows comments and names the line of a fault.
    value = readJsonFile(file).value;
  }
  return validate(reportSchema, value, () => ({ file })).cases;
}

/** Weighs cases by their times. One that has none counts as an average one. */
export function weighBy(timings: CaseDuration[], cases: Case[]): Weigh {
  const ids = new Set(cases.map(({ id }) => id));
  const times = new Map<string, number>();
  for (const { id, durationMs, verdict } of timings) {
    const owner = caseOf(id, ids);
    // Each case weighs at least 1, or all those that were skipped last time would land in one shard.
    if (owner && verdict !== "notrun") times.set(owner, (times.get(owner) ?? 0) + Math.max(durationMs, 1));
  }
  const average = [...times.values()].reduce((sum, time) => sum + time, 0) / times.size || 1;
  return ({ id }) => times.get(id) ?? average;
}

/** A section's time counts towards its code scenario. */
function caseOf(id: string, ids: Set<string>): string | undefined {
  if (ids.has(id)) return id;
  const parent = /^(.*#.*)\/[^/]*$/s.exec(id)?.[1];
  return parent && caseOf(parent, ids);
}
