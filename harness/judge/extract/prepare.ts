import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { failureOf, faultOfRun, runSideCommand } from "../../exec/side-command.ts";
import type { OutputCommand, OutputSpec } from "../../project/outputs.ts";
import type { Content } from "../../support/content.ts";
import { chunksOf, copyOf, isBlank } from "../../support/content.ts";
import { folderAt } from "../../support/temp-folder.ts";
import { extract } from "./extract.ts";
import type { FilterLog } from "./filter-log.ts";
import type { FolderMask } from "./folders.ts";
import { isJsonOutput } from "./json-masks.ts";
import { extractValues } from "./values.ts";

/** Takes a raw output, or a raw baseline, to what is compared: converted, filtered, and cut to its named values. */
export async function prepare(
  spec: OutputSpec,
  raw: Content,
  folders: FolderMask,
  tempPath: () => string,
  log?: FilterLog,
): Promise<Content> {
  const { name, convert, filters, values, isText } = spec;
  if (spec.compareWith) return copyOf(raw, tempPath());
  const text = convert ? await converted(name, convert, raw, tempPath) : raw;
  const filtered = await extract(
    { name, raw: text, filters, folders, isText, isJson: isJsonOutput(spec), log },
    tempPath(),
  );
  return values.length === 0
    ? filtered
    : { bytes: Buffer.from(await extractValues(values, filtered, name, log)) };
}

async function converted(
  name: string,
  command: OutputCommand,
  raw: Content,
  tempPath: () => string,
): Promise<Content> {
  // Converters print the file's name, so the baseline and the output must be given the same name.
  const workdir = folderAt(tempPath());
  const file = `./${basename(name)}`;
  await writeFile(join(workdir, file), chunksOf(raw));
  const run = await runSideCommand({ ...command, params: { ...command.params, file }, workdir, tempPath });
  let fault = faultOfRun(run);
  if (!fault && (await isBlank(run.streams.stdout))) fault = "it printed nothing on stdout";
  if (fault) throw failureOf(`converting ${name}`, run, fault);
  return run.streams.stdout;
}
