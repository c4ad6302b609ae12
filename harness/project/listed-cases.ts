import { resolve } from "node:path";
import * as z from "zod";
import { InputError, messageOf } from "../support/errors.ts";
import { isFile } from "../support/files.ts";
import { groupBy } from "../support/group-by.ts";
import { parseJsonFile } from "../support/json-file.ts";
import { validate } from "../support/validate.ts";
import type { Project, Suite } from "./config/project.ts";
import type { CaseFinder } from "./config/schema.ts";
import { type ListedCase, listedCaseSchema } from "./config/schema.ts";
import type { Layer } from "./config/settings.ts";
import { type DeclaredCase, kinds, type ScenarioFile } from "./kind.ts";

/** A case that the config defines, and its place in the list. */
export type Listed = ListedCase & { order: number };

/** The cases that a suite lists, or that its function or command gives, by the path of their input. */
export async function listedCases(suite: Suite, project: Project): Promise<Map<string, Listed[]>> {
  const place = suite.places.cases;
  const given = project.listedCases.get(suite) ?? [];
  let listed: ListedCase[];
  if (typeof given === "function") listed = await callFinder(given, suite);
  else if (Array.isArray(given)) listed = given;
  else {
    listed = await askCommand(given.command, suite);
    // Later stages ask again, and must get the same cases.
    project.listedCases.set(suite, listed);
  }
  const missing = listed.find(({ input }) => !isFile(resolve(project.root, input)));
  if (missing) throw new InputError(`cases: the input "${missing.input}" does not exist`, place);
  return groupBy(
    listed.map((listedCase, order) => ({ ...listedCase, order })),
    ({ input }) => resolve(project.root, input),
  );
}

async function callFinder(cases: CaseFinder, suite: Suite) {
  const place = suite.places.cases;
  let value: unknown;
  try {
    value = await cases({ project: suite.projectRoot, root: suite.root });
  } catch (error) {
    throw new InputError(`the cases function of suite "${suite.name}" threw: ${messageOf(error)}`, place);
  }
  return checkedList(value, suite);
}

async function askCommand(command: string[], suite: Suite): Promise<ListedCase[]> {
  const text = (await (await kinds.load("input")).printedBy?.(command, suite)) ?? "";
  return checkedList(parseJsonFile(text, `the output of "${command.join(" ")}"`).value, suite);
}

function checkedList(value: unknown, { places: { cases: place } }: Suite): ListedCase[] {
  const inputOf = (index: unknown) => (Array.isArray(value) ? value[Number(index)]?.input : undefined);
  return validate(z.object({ cases: z.array(listedCaseSchema) }), { cases: value }, ([, index]) => {
    const input: unknown = inputOf(index);
    return typeof input === "string" ? { file: `${place.file} (for ${input})` } : place;
  }).cases;
}

/**
 * The cases of a file, once for each entry that lists it. `casesWith` finds them with that entry's settings, which
 * are nearer than the file's own.
 */
export function forEachListing<Details>(
  { listed }: ScenarioFile,
  casesWith: (nearest: Layer) => DeclaredCase<Details>[],
): DeclaredCase<Details>[] {
  if (!listed) return casesWith({});
  return listed.flatMap(({ input, id, name, order, ...layer }) =>
    casesWith(layer).map((found) => ({
      ...found,
      name: [name, found.name].filter(Boolean).join(","),
      order,
    })),
  );
}
