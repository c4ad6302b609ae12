import { readdirSync } from "node:fs";
import type { Project } from "../../project/config/project.ts";
import { isFolder } from "../../support/files.ts";
import { didYouMean } from "../../support/suggest.ts";

/** A new platform has no variant yet, so this is no error. */
export function missingVariant({ suites }: Project, variant: string | undefined): string[] {
  if (variant === undefined) return [];
  const known = suites
    .flatMap(({ baselines }) => (isFolder(baselines) ? readdirSync(baselines) : []))
    .flatMap((name) => (name.startsWith("@") ? name.slice(1) : []));
  if (known.includes(variant)) return [];
  const fault = `--variant ${variant} has no folder @${variant} among the baselines, so the common ones are used`;
  return [fault + didYouMean(variant, known)];
}
