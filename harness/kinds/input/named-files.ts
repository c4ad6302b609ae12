// The files that the indexes among a case's outputs name.
import { join } from "node:path";
import type { Case } from "../../project/case.ts";
import { bringsFiles, outputsNamedBy } from "../../project/named-outputs.ts";
import { declarationOf, isBrought, isListed } from "../../project/outputs.ts";
import { goldFileOf } from "../../store/baselines/gold.ts";
import { CaseError } from "../../support/errors.ts";
import { isFile, staysInside } from "../../support/files.ts";

export interface NamedOutput {
  name: string;
  index: string;
}

/** The files that these outputs name, at any depth, and that are not among them. They need not exist. */
export function namedInFolder(testCase: Case, outputs: Iterable<string>, workdir: string): NamedOutput[] {
  const all = new Set(outputs);
  const named: NamedOutput[] = [];
  for (const index of all) {
    const path = join(workdir, index);
    if (!bringsFiles(testCase, index) || !staysInside(index) || !isFile(path)) continue;
    for (const name of outputsNamedBy(index, path, workdir)) {
      if (!all.has(name)) named.push({ name, index });
      all.add(name);
    }
  }
  return named;
}

/** Throws unless a named file can be an output, with the settings of its index and a baseline apart from itself. */
export function checkNamed(testCase: Case, { name, index }: NamedOutput, workdir: string): void {
  const refuse = (fault: string): never => {
    throw new CaseError(`${index} names ${name}, ${fault}`);
  };
  if (!staysInside(name))
    refuse(
      `which is outside the case's folder; have the engine write it there, or give ${index} the format "text" to compare it alone`,
    );
  if (isListed(testCase, name)) return;
  if (settingsKey(testCase, name) !== settingsKey(testCase, index))
    refuse('whose settings are in doubt; add it to "outputs", by name or by a glob');
  if (isBrought(testCase, name) && goldFileOf(testCase, name)?.path === join(workdir, name))
    refuse("which would be its own baseline; keep the gold files in a folder of their own");
}

/** An output's settings are found by its name alone, so those of a named file could be another index's. */
function settingsKey(testCase: Case, output: string): string {
  const declared = declarationOf(testCase, output);
  const { format: _format, ...compare } = (declared ?? testCase.outputDefaults).compare;
  const given = Object.entries(compare).filter(
    ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0),
  );
  return JSON.stringify([given, declared?.baseline, Boolean(declared?.keepsRaw)]);
}
