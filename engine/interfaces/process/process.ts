import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { StudyContext } from "../../context.ts";
import { reasonOf } from "../../errors.ts";
import type { Entry } from "../../input/entry.ts";
import type { Interface, InterfaceKind, InterfaceSetup } from "../interface.ts";
import { withScheduling } from "../schedule.ts";
import { analysisTask } from "./analysis.ts";
import { findProgram, splitWords } from "./command.ts";
import { PROCESS_KEYWORDS } from "./keywords.ts";
import { Launcher } from "./launcher.ts";
import { FileLayout, leavesFolder } from "./layout.ts";
import { type DriverPlan, readDriverPlan } from "./plan.ts";

export const fork: InterfaceKind = {
  keyword: { name: "fork", doc: "Runs each driver as a program, with no shell.", children: PROCESS_KEYWORDS },
  create,
};

export const system: InterfaceKind = {
  keyword: { name: "system", doc: "Runs each driver string through the shell.", children: PROCESS_KEYWORDS },
  create,
};

/** Models that share an interface block share its batch numbers, as they do its evaluation ids. */
const lastBatches = new WeakMap<Entry, number>();

function create(entry: Entry, setup: InterfaceSetup): Interface {
  const { study, block } = setup;
  const plan = readDriverPlan(entry, block);
  const layout = new FileLayout(entry, setup);
  const launcher = new Launcher();
  const analysisSetup = { ...setup, entry, plan, layout, launcher };
  noticeMissingPrograms(plan, layout, setup);
  if (setup.overlapping) refuseSharedPaths(entry, setup);

  const target = withScheduling(setup, (evaluations) => {
    if (block.has("batch")) lastBatches.set(block, (lastBatches.get(block) ?? 0) + 1);
    return analysisTask(analysisSetup, evaluations, lastBatches.get(block));
  });
  const calls = new Set<Promise<unknown>>();
  let failed = false;
  const interrupt = (): void => launcher.terminate();
  study.onClose(async () => {
    await Promise.allSettled(calls);
    await launcher.close();
    const kept = layout.close(failed);
    if (kept) study.notice(entry, `the saved files are in ${kept}`);
  });
  return {
    async evaluate(evaluations, onDone) {
      if (calls.size === 0) study.signal.addEventListener("abort", interrupt);
      const call = target.evaluate(evaluations, onDone);
      calls.add(call);
      try {
        return await call;
      } catch (error) {
        // Ctrl-C reaches the drivers too, and their exit may arrive before our own signal does.
        await setImmediate();
        failed ||= !study.signal.aborted;
        throw error;
      } finally {
        calls.delete(call);
        if (calls.size === 0) study.signal.removeEventListener("abort", interrupt);
      }
    },
  };
}

const pathsInUse = new WeakMap<StudyContext, Map<string, Entry>>();

/** Two interfaces that run at once must not share a path. Tags do not help, because each counts its ids from 1. */
function refuseSharedPaths(entry: Entry, { study }: InterfaceSetup): void {
  const owners = pathsInUse.get(study) ?? new Map<string, Entry>();
  pathsInUse.set(study, owners);
  const directory = entry.find("work_directory");
  const files = [entry.find("parameters_file"), entry.find("results_file")];
  // Files inside a work directory are kept apart by that directory.
  const exposed = files.filter((file) => !directory || (file && leavesFolder(file.string)));
  for (const name of [directory?.find("named"), ...exposed]) {
    if (!name) continue;
    const path = resolve(study.cwd, name.string);
    const owner = owners.get(path) ?? name;
    owners.set(path, owner);
    if (owner !== name) {
      throw name.error(
        `"${name.string}" is also used on line ${owner.place.line}, by an interface that may run at the same time`,
      );
    }
  }
}

/** Only a notice, because an earlier step may still create the program, and a linked or copied file may supply it. */
function noticeMissingPrograms(
  { stages }: DriverPlan,
  { studyFolder, templates }: FileLayout,
  { study, block }: InterfaceSetup,
): void {
  if (templates.link.length + templates.copy.length > 0) return;
  for (const { command } of stages.flat().filter((step) => !step.command.shell)) {
    try {
      findProgram(splitWords(command.text)[0] ?? "", { work: studyFolder, studyFolder }, process.env.PATH);
    } catch (error) {
      study.notice(block.get("analysis_drivers"), reasonOf(error));
    }
  }
}
