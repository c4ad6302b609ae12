import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Scenario } from "../../project/case.ts";
import type { BaselineFormat } from "../../project/kind.ts";
import { kinds } from "../../project/kind.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { findFiles } from "../../support/find-files.ts";

/** A baseline file, whether or not it exists yet, and what it is for. */
export interface BaselineFile {
  path: string;
  /** The path from the project's folder. */
  file: string;
  /** The parts that it is expected to have, in order. A file without headings stands for the first. */
  parts: Scenario["baseline"]["parts"];
  /** Whether the first part is the only one expected. */
  single: boolean;
  /** It lies at a path of the user's choosing, and never has headings. */
  gold?: true;
  /** The kind of scenario that says how its parts are laid out. */
  kind?: string;
}

/** The scenario's `.base` file, common or of a variant. */
export function baselineFileOf(scenario: Scenario, variant?: string): BaselineFile {
  const { parts, single } = scenario.baseline;
  const path = plainOrPacked(baselinePath(scenario, variant));
  return { path, file: relativePath(scenario.suite.projectRoot, path), parts, single, kind: scenario.kind };
}

export function baselinePath({ suite, baseline }: Scenario, variant?: string): string {
  return join(suite.baselines, variant === undefined ? "" : `@${variant}`, baseline.name);
}

/** The path itself, unless only its gzipped form exists. */
export function plainOrPacked(path: string): string {
  return !existsSync(path) && existsSync(`${path}.gz`) ? `${path}.gz` : path;
}

/** The part that a file without headings stands for. */
export function mainPartOf({ parts }: BaselineFile): BaselineFile["parts"][number] {
  return parts[0] ?? { case: "", output: "stdout" };
}

/** Another harness's format, if the file has one. */
export async function foreignFormatOf({ kind }: BaselineFile): Promise<BaselineFormat | undefined> {
  return kind === undefined ? undefined : (await kinds.load(kind)).baselines?.format;
}

/** The variants that have a folder in any of these baseline folders. */
export function variantsIn(folders: string[]): string[] {
  const found = [...new Set(folders)].flatMap((folder) => findFiles(folder, "@*", { only: "folders" }));
  return [...new Set(found)].map((name) => name.slice(1));
}

export function checkVariant(name: string): string {
  if (/^\w[\w.+-]*$/.test(name)) return name;
  throw new InputError(`"${name}" cannot name a variant; use letters, digits and . _ + -`);
}
