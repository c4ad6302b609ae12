// Random histories of projects in which cases share baselines. The model knows only what each case is judged by.

import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import acceptCommand from "../../../../harness/app/cli/commands/accept.ts";
import pruneCommand from "../../../../harness/app/cli/commands/prune.ts";
import { runProject } from "../../../../harness/app/library/run.ts";
import { InputError } from "../../../../harness/support/errors.ts";
import { newProject } from "../../../support/project.ts";

/** Each case's header, and the files that judge it, from the project's folder. */
const CASES = {
  serial: ["", "baselines/serial.base"],
  mpi: ["", "baselines/mpi.base"],
  pointer: ["#@ baseline={project}/baselines/serial.base", "baselines/serial.base"],
  "new/moved": ["", "baselines/new/moved.base"],
  left: ["#@ baseline=gold/common", "scenarios/gold/common"],
  right: ["#@ baseline=linked/common", "scenarios/linked/common"],
  p: ["#@ outputs=*.csv baseline=tables/{output}", "scenarios/tables/p.csv"],
  q: ["#@ outputs=*.csv baseline=tables/{output}", "scenarios/tables/q.csv"],
};
const IDS = Object.keys(CASES);
const LINKS = { "baselines/mpi.base": "serial.base", "baselines/old": "new", "scenarios/linked": "gold" };

const id = fc.constantFrom(...IDS);
const ids = fc.oneof(
  id.map((one) => [one]),
  fc.subarray(IDS, { minLength: 1 }),
);
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ do: fc.constant("edit"), ids, value: fc.constantFrom(1.5, 2.5, 3.5) }),
  },
  { weight: 1, arbitrary: fc.record({ do: fc.constantFrom("remove", "skip"), ids: id.map((one) => [one]) }) },
  { weight: 5, arbitrary: fc.record({ do: fc.constantFrom("run", "update", "update", "accept"), ids }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constant("prune"), ids: fc.constant([]) }) },
);

function openProject(present) {
  const project = newProject({
    "basecheck.config.json": { suites: [{ name: "main", engine: { command: ["sh", "{input}"] } }] },
  });
  for (const folder of ["baselines/new", "scenarios/gold"])
    mkdirSync(project.path(folder), { recursive: true });
  for (const [link, target] of Object.entries(LINKS)) symlinkSync(target, project.path(link));
  project.write({ "baselines/serial.base": "1.5\n" });
  const edit = (name, value, mark = "") => {
    const [header, file] = CASES[name];
    const redirect = file.endsWith(".csv") ? `> ${name}.csv` : "";
    project.write({ [`scenarios/${name}.in`]: `${mark}${header}\necho ${value} ${redirect}\n` });
  };
  for (const name of present) {
    edit(name, 1.5);
    project.write({ [CASES[name][1]]: "1.5\n" });
  }
  const approved = (name) => (project.exists(CASES[name][1]) ? project.read(CASES[name][1]) : undefined);
  return { ...project, edit, approved };
}

async function perform(action, names, project) {
  const config = project.path("basecheck.config.json");
  const select = { regex: [`^(${names.join("|")})$`] };
  if (action === "prune") await pruneCommand.run({ config, yes: true });
  else if (action === "accept") await acceptCommand.run({ config, _: ["accept"], ...select });
  else await runProject({ config, select, update: action === "update", jobs: 1 });
}

test("no approved text of a live case changes unless that case was selected", async () => {
  for (const method of ["log", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
  const seen = { accepted: 0, acceptedShared: 0, pruned: 0 };
  const history = fc.asyncProperty(
    fc.subarray(IDS, { minLength: 4 }),
    fc.array(step, { minLength: 10, maxLength: 16 }),
    async (present, steps) => {
      const project = openProject(present);
      const live = new Set(present);
      for (const { do: action, ids: names, value } of steps) {
        const before = new Map(IDS.map((name) => [name, project.approved(name)]));
        const selected = names.filter((name) => live.has(name));
        if (action === "edit" || action === "skip") {
          for (const name of selected) project.edit(name, value ?? 1.5, action === "skip" ? "#@ skip\n" : "");
        } else if (action === "remove") {
          for (const name of selected) rmSync(project.path(`scenarios/${name}.in`));
          for (const name of selected) live.delete(name);
        } else if (action === "prune" || selected.length > 0) {
          await perform(action, selected, project).catch((error) => {
            if (!(error instanceof InputError)) throw error;
          });
        }

        const changed = IDS.filter(
          (name) => before.get(name) !== undefined && project.approved(name) !== before.get(name),
        );
        const mayChange = ["update", "accept"].includes(action) ? selected : [];
        const changedLive = changed.filter((name) => live.has(name));
        expect(changedLive.filter((name) => !mayChange.includes(name))).toEqual([]);
        // Being selected is not enough to lose a text: it must give way to the case's own output.
        for (const name of changedLive)
          expect(project.read(`scenarios/${name}.in`)).toContain(`echo ${project.approved(name)?.trim()} `);
        seen.accepted += changedLive.length;
        seen.acceptedShared += Number(changedLive.includes("left") && changedLive.includes("right"));
        seen.pruned += action === "prune" ? changed.length : 0;
      }
    },
  );
  await fc.assert(history, { seed: 15, numRuns: 40, endOnFailure: true });
  // A program that refused everything would hold the property too.
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
}, 180_000);
