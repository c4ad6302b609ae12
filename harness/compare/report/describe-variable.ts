import { plural } from "../../support/text.ts";
import type { VariableComparison } from "../types.ts";
import { countOfDiffering, roundedNumber, shortestText } from "./figures.ts";

/** One line: how many of its values differ, the worst of them, and the norm of the error. */
export function describeVariable({
  name,
  values,
  differing,
  worst,
  l2,
  outliers,
}: VariableComparison): string {
  const size =
    worst.strict === "nonfinite"
      ? `${worst.base} became ${worst.tst}`
      : `rel error ${roundedNumber(worst.relError)}`;
  const norm = l2 && l2.error > 0 && `L2 error ${roundedNumber(l2.error)}`;
  const facts = [
    differing > 0 && countOfDiffering(differing, values),
    outliers &&
      `${plural(outliers.count, "outlier")}${outliers.count > outliers.allowed ? ", with only" : " of"} ${outliers.allowed} allowed`,
    `worst: ${size} at ${worst.path}`,
    norm &&
      (l2.allowed === undefined
        ? norm
        : `${norm}, ${l2.agree ? "within" : "above"} l2=${shortestText(l2.allowed)}`),
  ];
  return `${name}: ${facts.filter(Boolean).join("; ")}`;
}
