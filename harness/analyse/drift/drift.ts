import { existsSync } from "node:fs";
import { filteredPart, sourceOf } from "../../judge/baselines.ts";
import { type Case, caseId } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declarationOf, specOf } from "../../project/outputs.ts";
import type { Selected } from "../../run/select/open.ts";
import { type BaselineFile, baselineFileOf } from "../../store/baselines/file.ts";
import { goldFilesOf } from "../../store/baselines/gold.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { ResultStore } from "../../store/results/store.ts";
import { hashOf } from "../../support/content.ts";
import { CaseError, codeOf, InputError, messageOf } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { isSelectedPart, recordSettings } from "../evidence/records.ts";
import { type Commit, History } from "./git.ts";
import { hasMoved, type Movement, movementOf } from "./movement.ts";
import { byBaseline, partsAt, type Version, versionsOf } from "./versions.ts";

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

/** The outcome of `drift` as plain data. docs/tolerances.md gives its fields. */
export interface DriftReport {
  revision?: string;
  /** How many baselines have a history; `moved` holds those that changed in it, the farthest first. */
  baselines: number;
  moved: Drift[];
  warnings: string[];
}

interface Followed {
  baselineFile: BaselineFile;
  cases: Case[];
  /** The folder in which git is asked: baselines may have a repository of their own. */
  home: string;
}

export async function drift(selected: Selected, revision?: string, variant?: string): Promise<DriftReport> {
  const report: DriftReport = { revision, baselines: 0, moved: [], warnings: [] };
  const baselineFiles = filesOf(selected, variant).filter(({ baselineFile }) =>
    existsSync(baselineFile.path),
  );
  if (baselineFiles.length === 0) throw new InputError("the selected cases have no baselines");
  for (const [home, followed] of groupBy(baselineFiles, (followed) => followed.home)) {
    const history = new History(home);
    try {
      const start = revision === undefined ? undefined : history.forkPoint(revision);
      const changes = byBaseline(history.changes(start));
      if (!start && history.isShallow)
        report.warnings.push("the clone is shallow, so older changes are not seen");
      for (const file of followed) {
        const versions = versionsOf(relativePath(home, file.baselineFile.path), changes, start);
        await withTempFolder((tempPath) =>
          follow(file, versions, { project: selected.project, history, tempPath, report }),
        );
      }
    } finally {
      history.close();
    }
  }
  report.moved.sort((a, b) => b.total.rel - a.total.rel);
  return { ...report, warnings: [...new Set(report.warnings)] };
}

function filesOf({ project, cases }: Selected, variant?: string): Followed[] {
  return (variant === undefined ? [undefined] : [undefined, variant]).flatMap((layer) =>
    [...groupBy(cases, (testCase) => testCase.scenario)].flatMap(([scenario, scenarioCases]) => [
      { baselineFile: baselineFileOf(scenario, layer), cases: scenarioCases, home: scenario.suite.baselines },
      ...scenarioCases.flatMap((testCase) =>
        goldFilesOf(testCase, layer).map((baselineFile) => ({
          baselineFile,
          cases: [testCase],
          home: project.root,
        })),
      ),
    ]),
  );
}

interface Context {
  project: Project;
  history: History;
  tempPath: () => string;
  report: DriftReport;
}

/** The history of one part so far. Only its first and its latest text are kept in memory. */
interface PartHistory {
  testCase: Case;
  first?: { part: Part; revision: string };
  last?: { part: Part; hash: string };
  steps: Drift["steps"];
}

async function follow(
  { baselineFile, cases }: Followed,
  versions: Version[],
  context: Context,
): Promise<void> {
  const { project, history, tempPath, report } = context;
  const keyOf = (part: Part) => JSON.stringify([part.case, part.output]);
  const current = (await readParts(baselineFile)).filter(({ content }) => content);
  const byName = new Map(cases.map((testCase) => [testCase.name, testCase]));
  const stores = [new ResultStore(project)];
  const partHistories = new Map<string, PartHistory>();
  for (const part of current) {
    const testCase = byName.get(part.case) ?? cases.find((candidate) => isSelectedPart(candidate, part.case));
    if (testCase) partHistories.set(keyOf(part), { testCase, steps: [] });
  }
  const measure = async (testCase: Case, from: Part, to: Part): Promise<Movement> => {
    const spec = specOf(testCase, to.output, recordSettings(testCase, to, stores));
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
  for (const version of [...versions, undefined]) {
    try {
      for (const stored of version ? await partsAt(version, baselineFile, history, tempPath()) : current) {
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
    } catch (error) {
      if (!version || !(error instanceof InputError || codeOf(error))) throw error;
      report.warnings.push(`passed over ${version.revision.slice(0, 7)}: ${messageOf(error)}`);
    }
  }

  for (const { testCase, first, last, steps } of partHistories.values()) {
    if (!first || !last) continue;
    report.baselines++;
    if (steps.length === 0) continue;
    const { case: name, output, file } = last.part;
    const total = await measure(testCase, first.part, last.part);
    report.moved.push({
      id: caseId(testCase.scenario.id, name),
      output,
      file,
      since: first.revision,
      total,
      steps,
    });
  }
}
