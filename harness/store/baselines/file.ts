import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Scenario } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declaredOutputs } from "../../project/outputs.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { isGlob } from "../../support/find-files.ts";

import type { Part } from "./read.ts";
import type { NewPart } from "./write.ts";

/** A baseline file, whether or not it exists yet, and what it is for. */
export interface BaselineFile {
  path: string;
  /** The path from the project's folder. */
  file: string;
  /** The part that a file without headings stands for. */
  main: { case: string; output: string };
  /** Whether the main part is the only one expected, and so needs no heading. */
  single: boolean;
  /** The names of the cases, in the order that parts are written. */
  order: () => string[];
  /** It lies at a path of the user's choosing, and never has headings. */
  gold?: true;
  /** Our own when unset. */
  format?: BaselineFormat;
}

/** How another harness keeps the parts of a baseline in one file. */
export interface BaselineFormat {
  parse(bytes: Buffer, file: string): Part[];
  format(parts: NewPart[]): Promise<Buffer>;
}

/** The scenario's `.base` file, common or of a variant. */
export function baselineFileOf(scenario: Scenario, project: Project, variant?: string): BaselineFile {
  const plain = baselinePath(scenario, variant);
  const path = !existsSync(plain) && existsSync(`${plain}.gz`) ? `${plain}.gz` : plain;
  const [first] = scenario.cases;
  const outputs = (first ? declaredOutputs(first) : [])
    .filter(({ baseline }) => !baseline)
    .map(({ name }) => name);
  const output = outputs.includes("stdout") ? "stdout" : (outputs[0] ?? "stdout");
  return {
    path,
    file: relativePath(project.root, path),
    main: { case: first?.name ?? "", output },
    single: scenario.cases.length === 1 && outputs.length === 1 && !isGlob(output),
    order: () => scenario.cases.map((testCase) => testCase.name),
    format: scenario.suite.dialect?.baselineFormat(scenario),
  };
}

export function baselinePath({ id, suite }: Scenario, variant?: string): string {
  // Another harness knows nothing of prefixes. A variant's folder starts with "@", so no id's may.
  const stem = suite.dialect ? id.slice(suite.prefix.length) : id;
  const name = `${stem.replace(/^[@%]/, encodeURIComponent)}.${suite.dialect?.baselineEnding ?? "base"}`;
  return join(suite.baselines, variant === undefined ? "" : `@${variant}`, name);
}

export function checkVariant(name: string): string {
  if (/^\w[\w.+-]*$/.test(name)) return name;
  throw new InputError(`"${name}" cannot name a variant; use letters, digits and . _ + -`);
}
