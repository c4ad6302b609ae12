import { existsSync, realpathSync } from "node:fs";
import { dirname, sep } from "node:path";
import { filteredPart, sourceOf } from "../../judge/baselines.ts";
import { type Case, caseId } from "../../project/case.ts";
import { declarationOf, specOf } from "../../project/outputs.ts";
import type { Selected } from "../../run/select/open.ts";
import { type BaselineFile, baselineFileOf, mainPartOf } from "../../store/baselines/file.ts";
import { goldFileOf, goldFilesOf } from "../../store/baselines/gold.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { ResultStore } from "../../store/results/store.ts";
import { hashOf } from "../../support/content.ts";
import { CaseError, codeOf, InputError, messageOf } from "../../support/errors.ts";
import { relativePath, remove, staysInside } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { isSelectedPart, recordSettings } from "../evidence/records.ts";
import type { DriftAsRun } from "./as-run.ts";
import type { Commit, History } from "./git.ts";
import { formerRealPath, interleave } from "./layers.ts";
import { hasMoved, type Movement, movementOf } from "./movement.ts";
import { Past, type VersionParts } from "./past.ts";
import { Repositories, topOf } from "./repositories.ts";
import { partsAt, type Version } from "./versions.ts";

/** How one output's baseline has moved: in all, and step by step. */
export interface Drift {
  id: string;
  output: string;
  file: string;
  /** The commit that it is measured from. */
  since: string;
  total: Movement;
  /** From the oldest on. A change that is not committed has no commit. */
  steps: (Movement & { commit?: Commit })[];
}

/** The outcome of `drift` as plain data. docs/json.md gives its fields. */
export interface DriftReport {
  revision?: string;
  /** How many baselines have a history; `moved` holds those that changed in it, the farthest first. */
  baselines: number;
  moved: Drift[];
  /** The cases and outputs that a baseline file held at `revision`, and holds no more. */
  removed?: { id: string; output: string; file: string }[];
  /** The baselines whose history cannot be seen whole, so that no limit is known to hold. */
  unseen: { file: string; reason: string }[];
  warnings: string[];
}

interface Followed {
  baselineFile: BaselineFile;
  cases: Case[];
  /** For a variant's file, the common one; for a common one, that of the variant that is asked for. */
  common?: BaselineFile;
  variant?: BaselineFile;
}

/** With the repository that holds it, which may not be the project's, and its real path there. */
interface Located extends Followed {
  history: History;
  path: string;
}

/** `asRun` is given both versions of each baseline that moved. */
export async function drift(
  selected: Selected,
  revision?: string,
  variant?: string,
  asRun?: DriftAsRun,
): Promise<DriftReport> {
  const { project } = selected;
  const report: DriftReport = { revision, baselines: 0, moved: [], unseen: [], warnings: [] };
  const repositories = new Repositories(project, revision);
  const refusals: InputError[] = [];
  /** Where git cannot answer, the files are noted as unseen, and the others are still followed. */
  const orUnseen = <Result>(files: Followed[], look: () => Result): Result | undefined => {
    try {
      return look();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
      for (const { baselineFile } of files)
        report.unseen.push({ file: baselineFile.file, reason: error.message });
      return undefined;
    }
  };
  let hasRead = false;
  try {
    const located = filesOf(selected, variant).flatMap(
      (file) => orUnseen([file], () => locate(file, repositories)) ?? [],
    );
    for (const [history, files] of groupBy(located, (file) => file.history)) {
      const paths = files.map(({ path }) => path);
      const past = orUnseen(files, () => new Past(history, paths, repositories));
      if (!past) continue;
      hasRead = true;
      if (revision === undefined) orUnseen(files, () => repositories.checkWhole(history));
      for (const file of files) {
        orUnseen([file], () => repositories.checkLinks(file.baselineFile.path));
        for (const layer of [file, ...deletedVariantOf(file, past)]) {
          const followIn = (tempPath: () => string) =>
            follow(layer, { selected, past, tempPath, report, asRun });
          await (asRun ? keepingOnlyShown(asRun.tempPath, followIn) : withTempFolder(followIn));
        }
      }
    }
  } finally {
    repositories.close();
  }
  if (!hasRead) throw refusals[0] ?? new InputError("the selected cases have no baselines");
  report.moved.sort((a, b) => b.total.rel - a.total.rel);
  return { ...report, warnings: [...new Set([...warningsOf(report.unseen), ...report.warnings])] };
}

/** Of the old versions that `work` fetches, only those that it returns stay on the disk. */
async function keepingOnlyShown(
  tempPath: () => string,
  work: (tempPath: () => string) => Promise<Part[]>,
): Promise<void> {
  const folders: string[] = [];
  const shown = await work(() => {
    const folder = tempPath();
    folders.push(folder);
    return folder;
  });
  const paths = shown.flatMap(({ content }) => (content && "path" in content ? content.path : []));
  for (const folder of folders) if (!paths.some((path) => path.startsWith(folder + sep))) remove(folder);
}

function warningsOf(unseen: DriftReport["unseen"]): string[] {
  return [...groupBy(unseen, ({ reason }) => reason)].map(([reason, files]) => {
    const more = files.length > 1 ? ` and ${files.length - 1} more` : "";
    return `cannot follow ${files[0]?.file}${more}: ${reason}`;
  });
}

function filesOf({ cases }: Selected, variant?: string): Followed[] {
  return (variant === undefined ? [undefined] : [undefined, variant]).flatMap((layer) => {
    const otherLayer = (fileIn: (variant?: string) => BaselineFile | undefined) => {
      if (variant === undefined) return {};
      return layer === undefined ? { variant: fileIn(variant) } : { common: fileIn() };
    };
    return [...groupBy(cases, (testCase) => testCase.scenario)].flatMap(([scenario, scenarioCases]) => [
      {
        baselineFile: baselineFileOf(scenario, layer),
        cases: scenarioCases,
        ...otherLayer((other) => baselineFileOf(scenario, other)),
      },
      ...scenarioCases.flatMap((testCase) =>
        goldFilesOf(testCase, layer).map((baselineFile) => ({
          baselineFile,
          cases: [testCase],
          ...otherLayer((other) => goldFileOf(testCase, mainPartOf(baselineFile).output, other)),
        })),
      ),
    ]);
  });
}

/** To delete a variant's file puts the common baseline in force, which is a move too. */
function deletedVariantOf({ baselineFile, variant, cases, history }: Located, past: Past): Located[] {
  if (!variant || existsSync(variant.path)) return [];
  const path = relativePath(history.folder, formerRealPath(variant.path));
  return past.hasChanged(path) ? [{ baselineFile: variant, common: baselineFile, cases, history, path }] : [];
}

function locate(file: Followed, repositories: Repositories): Located | undefined {
  if (!existsSync(file.baselineFile.path)) {
    repositories.checkAbsent(file.baselineFile.path);
    return undefined;
  }
  const real = realpathSync.native(file.baselineFile.path);
  const history = repositories.around(dirname(real));
  return { ...file, history, path: relativePath(history.folder, real) };
}

interface Context {
  selected: Selected;
  past: Past;
  tempPath: () => string;
  report: DriftReport;
  asRun?: DriftAsRun;
}

function versionsBeneath(common: BaselineFile, history: History, { past, report }: Context): Version[] {
  const real = formerRealPath(common.path);
  if (
    (topOf(dirname(real)) ?? history.folder) === history.folder &&
    staysInside(relativePath(history.folder, real))
  )
    return past.versionsOf(relativePath(history.folder, real));
  report.warnings.push(
    "the variant's baselines are not in the repository of the common ones, so a move from one to the other is not seen",
  );
  return [];
}

/** The history of one part so far. Only its first and its latest text are kept in memory. */
interface PartHistory {
  testCase: Case;
  first?: { part: Part; revision: string };
  last?: { part: Part; hash: string };
  steps: Drift["steps"];
}

/** Returns the first version of each part that moved. */
async function follow(
  { baselineFile, common, cases, history, path }: Located,
  context: Context,
): Promise<Part[]> {
  const { selected, past, tempPath, report, asRun } = context;
  const keyOf = (part: Part) => `${part.output}${part.case && ` of ${JSON.stringify(part.case)}`}`;
  const onDisk = async (file?: BaselineFile) => (file && existsSync(file.path) ? readParts(file) : []);
  const inForce = (own: Part[], beneath: Part[]) =>
    [...new Map([...beneath, ...own].map((part) => [keyOf(part), part])).values()].filter(
      ({ content }) => content,
    );
  const [ownNow, commonNow] = [await onDisk(baselineFile), await onDisk(common)];
  const byName = new Map(cases.map((testCase) => [testCase.name, testCase]));
  const caseOf = (part: Part) =>
    byName.get(part.case) ?? cases.find((candidate) => isSelectedPart(candidate, part.case));
  const stores = [new ResultStore(selected.project)];
  const partHistories = new Map<string, PartHistory>();
  for (const part of inForce(ownNow, commonNow)) {
    const testCase = caseOf(part);
    if (testCase) partHistories.set(keyOf(part), { testCase, steps: [] });
  }
  const specFor = (testCase: Case, part: Part) =>
    specOf(testCase, part.output, recordSettings(testCase, part, stores));
  const measure = async (testCase: Case, from: Part, to: Part): Promise<Movement> => {
    const spec = specFor(testCase, to);
    try {
      return await movementOf(sourceOf(from), sourceOf(to), spec);
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      // The output's `compareWith` command gave no answer. The values can still be measured, but not called acceptable.
      report.warnings.push(`${to.file}: ${error.message}`);
      const movement = await movementOf(sourceOf(from), sourceOf(to), { ...spec, compareWith: undefined });
      return { ...movement, withinTolerance: false };
    }
  };

  // The last round, without a version, reads the working tree.
  const readings: VersionParts[] = [];
  const commonVersions = common ? versionsBeneath(common, history, context) : [];
  let ownParts: Part[] = [];
  let commonParts: Part[] = [];
  let startParts: Part[] = [];
  for (const round of [...interleave(past.versionsOf(path), commonVersions), undefined]) {
    const version = round?.version;
    const isOwn = !round || round.own !== undefined;
    try {
      if (!round) [ownParts, commonParts] = [ownNow, commonNow];
      if (round?.own) ownParts = await partsAt(round.own, baselineFile, history, tempPath());
      if (round?.common && common) commonParts = await partsAt(round.common, common, history, tempPath());
      for (const stored of inForce(ownParts, commonParts)) {
        const partHistory = partHistories.get(keyOf(stored));
        if (!partHistory || !stored.content) continue;
        const { testCase, last } = partHistory;
        const hash = await hashOf(stored.content);
        // An unchanged part is read too, as it may have moved within the file and the report gives line numbers.
        const part = declarationOf(testCase, stored.output)?.keepsRaw
          ? await filteredPart(stored, testCase)
          : stored;
        const step = last && last.hash !== hash && (await measure(testCase, last.part, part));
        if (step && hasMoved(step)) partHistory.steps.push({ ...step, commit: version?.commit });
        partHistory.last = { part, hash };
        if (version) partHistory.first ??= { part, revision: version.revision };
      }
      if (isOwn && readings.length === 0 && report.revision !== undefined) startParts = inForce(ownParts, []);
      if (isOwn) readings.push({ version: round?.own, parts: new Set(inForce(ownParts, []).map(keyOf)) });
    } catch (error) {
      if (!version || !(error instanceof InputError || codeOf(error))) throw error;
      report.warnings.push(`passed over ${version.revision.slice(0, 7)}: ${messageOf(error)}`);
      if (isOwn) readings.push({ version: round?.own });
    }
  }
  const ownKeys = inForce(ownNow, [])
    .map(keyOf)
    .filter((key) => partHistories.has(key));
  const reason = past.gapIn(path, readings, ownKeys);
  if (reason) report.unseen.push({ file: baselineFile.file, reason });

  const keysNow = new Set(inForce(ownNow, commonNow).map(keyOf));
  for (const part of startParts) {
    // No selection can name a case that is gone.
    if (keysNow.has(keyOf(part)) || (selected.filtered && !caseOf(part))) continue;
    const id = caseId(cases[0]?.scenario.id ?? "", part.case);
    report.removed ??= [];
    report.removed.push({ id, output: part.output, file: baselineFile.file });
    report.warnings.push(`${baselineFile.file} no longer has a baseline for ${part.output} of ${id}`);
  }

  const origins: Part[] = [];
  for (const [key, { testCase, first, last, steps }] of partHistories) {
    // A part that was always the common file's is reported with that file.
    if (!first || !last || !readings.some(({ parts }) => parts?.has(key))) continue;
    report.baselines++;
    if (steps.length === 0) continue;
    const { case: name, output, file } = last.part;
    const total = await measure(testCase, first.part, last.part);
    const drift = {
      id: caseId(testCase.scenario.id, name),
      output,
      file,
      since: first.revision,
      total,
      steps,
    };
    report.moved.push(drift);
    origins.push(first.part);
    await asRun?.add({
      drift,
      testCase,
      spec: specFor(testCase, last.part),
      from: first.part,
      to: last.part,
    });
  }
  return origins;
}
