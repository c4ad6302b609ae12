import { basisOf, type Judgement } from "../../judge/judge.ts";
import type { Fingerprint } from "../../project/fingerprint.ts";
import type { Session } from "../../run/session.ts";

/** Adds the seed and the basis to each result, so that `accept` and `merge` can tell when it is stale. */
export function withBasis(
  judgement: Judgement,
  fingerprint: Fingerprint,
  { baselines, options }: Pick<Session, "baselines" | "options">,
): Judgement {
  const basis = basisOf(fingerprint, baselines);
  return {
    ...judgement,
    results: judgement.results.map((result) => ({ seed: options.seed, ...result, basis })),
  };
}
