import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { LineOrigins } from "../../compare/index.ts";
import { failureOf, faultOfRun, runSideCommand, type SideCommand } from "../../exec/side-command.ts";
import type { OutputCommand, OutputSpec } from "../../project/outputs.ts";
import type { Filtered } from "../../store/results/result.ts";
import type { Folders } from "../../store/results/store.ts";
import type { Content } from "../../support/content.ts";
import { chunksOf, copyOf, hashOfData, isBlank } from "../../support/content.ts";
import { folderAt, withTempFolder } from "../../support/temp-folder.ts";
import { hashStep } from "../hash-step.ts";
import { guardRegexes, rehearse } from "../workers/guard-regexes.ts";
import type { RunStep, Step } from "../workers/step.ts";
import { extract } from "./extract.ts";
import { FilterCounts, type FilterLog } from "./filter-log.ts";
import { FolderMask } from "./folders.ts";
import { isJsonOutput } from "./json-masks.ts";
import { OriginLog } from "./origin-log.ts";
import { extractValues } from "./values.ts";

export interface Prepared {
  content: Content;
  hash: string;
  /** What was taken out, unless a log of the caller's was told. */
  filtered?: Filtered;
  /** Under `tracksLines`: where its lines stand in the raw text. */
  origins?: LineOrigins;
}

/** Takes a raw output, or a raw baseline, to what is compared: converted, filtered, and cut to its named values. */
export async function prepare(
  spec: OutputSpec,
  raw: Content,
  folders: Folders,
  tempPath: () => string,
  {
    runStep = guardRegexes(spec.timeout),
    log,
    tracksLines,
  }: { runStep?: RunStep; log?: FilterLog; tracksLines?: boolean } = {},
): Promise<Prepared> {
  const { name, convert, filters, values, options, isText } = spec;
  if (spec.compareWith)
    return { content: copyOf(raw, tempPath()), hash: await runStep(hashStep, { name, content: raw }) };
  const text = convert ? await converted(name, convert, raw, tempPath) : raw;
  const job = {
    spec: { name, filters, values, options, isText },
    raw: text,
    folders,
    target: tempPath(),
    tracksLines,
  };
  if (!log) return runStep(filterStep, job);
  await rehearseFilters(spec, text, folders);
  return filterOutput(job, log);
}

/** To be called before filtering in this thread. Throws an `InputError` if a regex would hang it. */
export function rehearseFilters(spec: OutputSpec, raw: Content, folders: Folders): Promise<void> {
  const { name, filters, values, options, isText, timeout } = spec;
  return withTempFolder((tempPath) => {
    const job = { spec: { name, filters, values, options, isText }, raw, folders, target: tempPath() };
    return rehearse(filterStep, job, timeout);
  });
}

interface FilterJob {
  spec: Pick<OutputSpec, "name" | "filters" | "values" | "options" | "isText">;
  raw: Content;
  folders: Folders;
  /** A free path for the result. */
  target: string;
  tracksLines?: boolean;
}

export const filterStep: Step<FilterJob, Prepared> = {
  name: "filter",
  async run(job) {
    const log = new (job.tracksLines ? OriginLog : FilterCounts)(job.spec.options);
    const prepared = { ...(await filterOutput(job, log)), filtered: log.total };
    return log instanceof OriginLog ? { ...prepared, origins: log.origins } : prepared;
  },
  describe: ({ spec }) => `filtering ${spec.name}`,
  reads: ({ raw }) => [raw],
  hasRegex: ({ spec }) => spec.values.length > 0 || spec.filters.some(({ hide }) => !hide),
};

/** The output with nothing changed but the folders of the run, which are masked. */
export function withFoldersMasked(
  job: Omit<FilterJob, "spec"> & { name: string },
  runStep: RunStep,
): Promise<Prepared> {
  const { name, ...rest } = job;
  return runStep(filterStep, { ...rest, spec: { name, filters: [], values: [], options: {} } });
}

async function filterOutput({ spec, raw, folders, target }: FilterJob, log: FilterLog): Promise<Prepared> {
  const { name, filters, values, isText, options } = spec;
  const isJson = filters.length > 0 && isJsonOutput(spec);
  const mask = new FolderMask(folders);
  const filtered = await extract(
    { name, raw, filters, folders: mask, isText, isJson, format: options.format, log },
    target,
  );
  if (values.length === 0) return filtered;
  const bytes = Buffer.from(await extractValues(values, filtered.content, name, log));
  return { content: { bytes }, hash: hashOfData(bytes) };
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
  return runConverter(name, { ...command, params: { ...command.params, file }, workdir, tempPath });
}

/** What a converter prints. Throws a `CaseError` if it fails or prints nothing. */
export async function runConverter(name: string, command: SideCommand): Promise<Content> {
  const run = await runSideCommand(command);
  let fault = faultOfRun(run);
  if (!fault && (await isBlank(run.streams.stdout))) fault = "it printed nothing on stdout";
  if (fault) throw failureOf(`converting ${name}`, run, fault);
  return run.streams.stdout;
}
