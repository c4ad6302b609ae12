import type { NamedResults } from "../../analyse/evidence/stores.ts";
import { resultsIn } from "../../run/artefact.ts";
import type { Selected } from "../../run/select/open.ts";
import { ResultStore } from "../../store/results/store.ts";
import { InputError } from "../../support/errors.ts";
import { isFolder } from "../../support/files.ts";
import { listOption } from "./command.ts";

export const jsonOption = { describe: "Print the report as JSON", type: "boolean" } as const;
export const fromOption = listOption(
  "Also use the results in this folder or zip file, such as a CI artefact",
);

export function resultSetsIn(folders: string[], { project, cases }: Selected): NamedResults[] {
  return folders.map((name) => {
    const store = new ResultStore(project, resultsIn(name));
    if (cases.some((testCase) => store.read(testCase).length > 0))
      return { name: isFolder(name) ? `the folder ${name}` : name, store };
    throw new InputError("it holds no results of the selected cases", { file: name });
  });
}

/** A share from 0 to 1, or a percentage. A bare number above 1 can only be the latter. */
export function shareOption(name: string, describe: string, { positive = false } = {}) {
  const coerce = (value: string | string[]): number => {
    const text = [value].flat().at(-1) ?? "";
    const number = /\d/.test(text) ? Number(text.replace(/%$/, "")) : Number.NaN;
    const share = text.endsWith("%") || number > 1 ? Number((number / 100).toPrecision(14)) : number;
    if (share <= 1 && (positive ? share > 0 : share >= 0)) return share;
    throw new InputError(
      `--${name} needs a share ${positive ? "above 0 and " : ""}up to 100%, such as 5% or 0.05, not "${text}"`,
    );
  };
  return { describe, type: "string", requiresArg: true, coerce } as const;
}
