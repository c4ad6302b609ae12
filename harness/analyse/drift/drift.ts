import { existsSync } from "node:fs";
import { comparable } from "../../judge/baselines.ts";
import { optionsOf, sourceOf } from "../../judge/outputs.ts";
import { type Case, caseId } from "../../project/case.ts";
import type { Project } from "../../project/config/project.ts";
import { declarationOf, keepsRaw } from "../../project/outputs.ts";
import type { Selected } from "../../run/select/open.ts";
import { type Shelf, shelfOf } from "../../store/baselines/file.ts";
import { goldShelves } from "../../store/baselines/gold.ts";
import { type Part, readParts } from "../../store/baselines/read.ts";
import { ResultStore } from "../../store/results/store.ts";
import { hashOf } from "../../support/content.ts";
import { codeOf, InputError, messageOf } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import { withScratch } from "../../support/scratch.ts";
import { owns, recordSettings } from "../evidence/records.ts";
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
  shelf: Shelf;
  cases: Case[];
  /** The folder in which git is asked: baselines may have a repository of their own. */
  home: string;
}

export async function drift(selected: Selected, revision?: string, variant?: string): Promise<DriftReport> {
  const report: DriftReport = { revision, baselines: 0, moved: [], warnings: [] };
  const shelves = shelvesOf(selected, variant).filter(({ shelf }) => existsSync(shelf.path));
  if (shelves.length === 0) throw new InputError("the selected cases have no baselines");
  for (const [home, followed] of groupBy(shelves, (it) => it.home)) {
    const history = new History(home);
    try {
      const start = revision === undefined ? undefined : history.forkPoint(revision);
      const touches = byBaseline(history.touches(start));
      if (!start && history.isShallow)
        report.warnings.push("the clone is shallow, so older changes are not seen");
      for (const it of followed) {
        const versions = versionsOf(relativePath(home, it.shelf.path), touches, start);
        await withScratch((draft) =>
          follow(it, versions, { project: selected.project, history, draft, report }),
        );
      }
    } finally {
      history.close();
    }
  }
  report.moved.sort((a, b) => b.total.rel - a.total.rel);
  return { ...report, warnings: [...new Set(report.warnings)] };
}

function shelvesOf({ project, cases }: Selected, variant?: string): Followed[] {
  return (variant === undefined ? [undefined] : [undefined, variant]).flatMap((layer) =>
    [...groupBy(cases, (it) => it.scenario)].flatMap(([scenario, its]) => [
      { shelf: shelfOf(scenario, project, layer), cases: its, home: scenario.suite.baselines },
      ...its.flatMap((it) =>
        goldShelves(it, project, layer).map((shelf) => ({ shelf, cases: [it], home: project.root })),
      ),
    ]),
  );
}

interface Context {
  project: Project;
  history: History;
  draft: () => string;
  report: DriftReport;
}

/** One part's way through the versions. Only its first and its latest text are held. */
interface Trail {
  it: Case;
  first?: { part: Part; revision: string };
  last?: { part: Part; hash: string };
  steps: Drift["steps"];
}

async function follow({ shelf, cases }: Followed, versions: Version[], context: Context): Promise<void> {
  const { project, history, draft, report } = context;
  const keyOf = (part: Part) => JSON.stringify([part.case, part.output]);
  const current = (await readParts(shelf)).filter(({ content }) => content);
  const byName = new Map(cases.map((it) => [it.name, it]));
  const stores = [new ResultStore(project)];
  const trails = new Map<string, Trail>();
  for (const part of current) {
    const it = byName.get(part.case) ?? cases.find((one) => owns(one, part.case));
    if (it) trails.set(keyOf(part), { it, steps: [] });
  }
  const measure = (it: Case, from: Part, to: Part) =>
    movementOf(sourceOf(from), sourceOf(to), optionsOf(it, to.output, recordSettings(it, to, stores)));

  for (const version of [...versions, undefined]) {
    try {
      for (const stored of version ? await partsAt(version, shelf, history, draft()) : current) {
        const trail = trails.get(keyOf(stored));
        if (!trail || !stored.content) continue;
        const { it, last } = trail;
        const hash = await hashOf(stored.content);
        // Even an unchanged part may have moved to other lines, which the report gives.
        const part = keepsRaw(declarationOf(stored.output, it))
          ? await comparable(stored, it, project)
          : stored;
        const step = last && last.hash !== hash && (await measure(it, last.part, part));
        if (step && hasMoved(step)) trail.steps.push({ ...step, commit: version?.commit });
        trail.last = { part, hash };
        if (version) trail.first ??= { part, revision: version.revision };
      }
    } catch (error) {
      if (!version || !(error instanceof InputError || codeOf(error))) throw error;
      report.warnings.push(`passed over ${version.revision.slice(0, 7)}: ${messageOf(error)}`);
    }
  }

  for (const { it, first, last, steps } of trails.values()) {
    if (!first || !last) continue;
    report.baselines++;
    if (steps.length === 0) continue;
    const { case: name, output, file } = last.part;
    const total = await measure(it, first.part, last.part);
    report.moved.push({
      id: caseId(it.scenario.id, name),
      output,
      file,
      since: first.revision,
      total,
      steps,
    });
  }
}
