import { expect, test } from "vitest";
import { createProject } from "../../../../harness/project/config/project.ts";
import { selectIn } from "../../../../harness/run/select/open.ts";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const FILES = {
  "scenarios/heat/rod.in": "#@ tags=fast,heat",
  "scenarios/heat/plate.in": "#@ tags=slow,heat,mpi",
  "scenarios/linsquare.in": "#@ tags=Fast,gpu\n#@ s1: tags=slow",
  "scenarios/secret.in": "#@ tags=.manual,fast",
  "scenarios/odd [x],y.in": "",
  "more/unit.in": "#@ tags=fast",
};
const CONFIG = { suites: [{ name: "solver" }, { name: "unit-tests", root: "more" }] };

async function ids(selection) {
  const { root } = newProject(FILES);
  const { cases } = await selectIn(
    await createProject(root, CONFIG, () => ({ file: "config" })),
    selection,
    root,
  );
  return cases.map(({ id }) => id).join(" ");
}

test.each([
  [{}, "heat/plate heat/rod linsquare#s0 linsquare#s1 odd [x],y unit"],
  [{ regex: ["^heat"], excludeRegex: ["rod"] }, "heat/plate"],
  [{ labelRegex: ["heat", "^s"] }, "heat/plate"],
  [{ labelExclude: ["heat", "slow"], regex: ["heat|s1"] }, "heat/rod linsquare#s1"],
  [{ tags: ["fast and not (mpi or gpu)"] }, "heat/rod secret unit"],
  [{ tags: ["mpi or gpu and slow"] }, "heat/plate linsquare#s1"],
  [{ tags: ["not heat and not gpu"] }, "odd [x],y unit"],
  [{ suites: ["unit*"] }, "unit"],
  [{ names: ["linsquare#s1", "unit"] }, "linsquare#s1 unit"],
  [{ names: ["linsquare"] }, "linsquare#s0 linsquare#s1"],
  [{ names: ["odd [x],y"] }, "odd [x],y"],
  [{ names: ["./scenarios/heat/"] }, "heat/plate heat/rod"],
  [{ names: ["heat"] }, "heat/plate heat/rod"],
  [{ names: ["scenarios/**/r*.in"] }, "heat/rod"],
  [{ names: ["[fast][heat],[MPI]"] }, "heat/plate heat/rod"],
  [{ names: ["~[slow]"] }, "heat/rod linsquare#s0 odd [x],y unit"],
  [{ names: ["heat", "~[slow]"] }, "heat/rod"],
  [{ names: ["*NSQU*"] }, "linsquare#s0 linsquare#s1"],
  [{ names: ["heat/* ~*rod"] }, "heat/plate"],
  [{ names: ["[fast]~[gpu] exclude:[.]"] }, "heat/rod unit"],
  [{ names: ["[.]"] }, "secret"],
  [{ names: ["[manual]"] }, "secret"],
  [{ names: ["scenarios/secret.in"] }, "secret"],
  [{ names: ["scenarios"], regex: [], tags: ["not heat and not gpu"] }, "odd [x],y"],
])("%j selects %s", async (selection, expected) => {
  expect(await ids(selection)).toBe(expected);
});

test.each([
  [{ names: ["unit", "heat/rdo"] }, '"heat/rdo" matches no case; did you mean "heat/rod"?'],
  [{ names: ["unit,heat/rdo"] }, '"heat/rdo" matches no case'],
  [{ names: ["scenarios/heat/rdo.in"] }, 'did you mean "scenarios/heat/rod.in"?'],
  [{ names: ["[fast],[slwo]"] }, 'no case has the tag "slwo"; did you mean "slow"?'],
  [{ names: ["[fast"] }, 'as a spec it breaks at "[fast"'],
  [{ names: [""] }, "it is empty"],
  [{ suites: ["solvr"] }, 'no suite matches "solvr"; did you mean "solver"?'],
  [{ regex: ["nothing"] }, "nothing is selected, out of 7 cases"],
  [{ regex: ["("] }, "-R: Invalid regular expression"],
  [{ tags: ["fast and"] }, "expected a tag, found the end"],
  [{ tags: ["(fast"] }, 'expected ")"'],
  [{ tags: ["fast slow"] }, 'expected "and" or "or", found "slow"'],
  [{ rerunFailed: true }, "no case failed"],
])("%j is refused", async (selection, message) => {
  await expect(ids(selection)).rejects.toThrow(message);
});

test("the flags reach the selection, and an empty one exits 2", () => {
  const project = suite({ "a.in": "#@ tags=x,y", "b.in": "#@ tags=x", "-c.in": "", "007.in": "" });
  expect(project.list("-L", "x", "-LE", "y")).toEqual(["b"]);
  expect(project.list("-R", "a|b", "-E", "b", "--suite", "m*", "--tag", "x")).toEqual(["a"]);
  expect(project.list("007", "--", "-c")).toEqual(["-c", "007"]);
  expect(JSON.parse(project.run("list", "--json", "b").stdout).cases).toMatchObject([
    { id: "b", tags: ["x"] },
  ]);
  for (const command of ["list", "run", "accept"]) expect(project.run(command, "-L", "z").code).toBe(2);
});
