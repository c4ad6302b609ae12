import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import { type Case, placeholdersOf } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declarationOf } from "../../project/outputs.ts";
import { type Content, chunksOf, copyOf, isBlank } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { folderAt } from "../../support/scratch.ts";
import { contentOf } from "../accept/minimal.ts";
import { extract } from "./extract.ts";
import type { FolderMask } from "./folders.ts";
import { extractValues, valuesFor } from "./values.ts";

export interface Preparation {
  testCase: Case;
  project: Project;
  folders: FolderMask;
  /** Gives a free path. */
  tempPath: () => string;
}

/** Takes a raw output, or a raw baseline, to what is compared: converted, filtered, and cut to its named values. */
export async function prepare(name: string, raw: Content, preparation: Preparation): Promise<Content> {
  const { testCase, folders, tempPath } = preparation;
  const own = declarationOf(name, testCase);
  if (own?.compareWith) return copyOf(raw, tempPath());
  const text = own?.convert ? await convert(own.convert, name, raw, preparation) : raw;
  const isText = (own?.format ?? testCase.settings.format) === "text";
  const filtered = await extract(
    { name, raw: text, filters: testCase.settings.filters, folders, isText },
    tempPath(),
  );
  const values = valuesFor(name, testCase.settings.values);
  return values.length === 0 ? filtered : { bytes: Buffer.from(await extractValues(values, filtered, name)) };
}

async function convert(
  command: string[],
  name: string,
  raw: Content,
  { testCase, project, tempPath }: Preparation,
) {
  // Converters print the file's name, so both sides must go by the same one.
  const workdir = folderAt(tempPath());
  const file = `./${basename(name)}`;
  await writeFile(join(workdir, file), chunksOf(raw));
  const params = { ...placeholdersOf(testCase, project), output: name, file };
  const run = await runSideCommand({ command, params, workdir, settings: testCase.settings, tempPath });
  const fault = faultOfRun(run) ?? ((await isBlank(run.streams.stdout)) && "it printed nothing on stdout");
  if (fault) throw failureOf(`converting ${name}`, run, fault);
  return run.streams.stdout;
}
