import { expect, test } from "vitest";
import { compare } from "../../../harness/compare/index.ts";
import { sidesReader } from "../../../harness/judge/sides.ts";
import { loadProject } from "../../../harness/project/config/load.ts";
import { discover } from "../../../harness/project/discover.ts";
import { Baselines } from "../../../harness/store/baselines/baselines.ts";
import { ResultStore } from "../../../harness/store/results/store.ts";
import { suite } from "../../support/suite.ts";

test("the sides of a stored result give the run's comparison again, until one of them changes", async () => {
  const script = (x) => `#@ s0: tags=a\n#@ s1: tags=b\nmkdir out; echo ${x} | tee out/a.dat b.dat`;
  const outputs = [
    "stdout",
    { name: "out", tolerance: { rel: 0.5 } },
    { name: "*.dat", tolerance: { abs: 0.01 } },
  ];
  const copy = suite({ "a.in": script(1.1) }, { outputs });
  copy.run("run", "--update");
  copy.put({ "a.in": script(1.2) });
  const result = copy.report().byId["a#s1"];

  const project = await loadProject(undefined, copy.root);
  const read = sidesReader(await discover(project), new Baselines(), new ResultStore(project));
  const sides = await read(result);
  expect(sides.map(({ output, spec }) => [output.name, output.state, spec.options.tolerance])).toEqual([
    ["stdout", "diff", undefined],
    ["out/a.dat", "same", { rel: 0.5 }],
    ["b.dat", "diff", { abs: 0.01 }],
  ]);
  for (const { base, tst, spec, output, isCurrent } of sides) {
    expect(await compare(base, tst, spec.options)).toEqual(output.comparison);
    expect(await isCurrent()).toBe(true);
  }

  copy.write({ [result.outputs[1].tst.file]: "7\n" });
  copy.put({ "a.base": copy.read("baselines/a.base").replace(/(case="s1" output="stdout"\n)1.1/, "$11.3") });
  expect(await Promise.all((await read(result)).map((side) => side.isCurrent()))).toEqual([
    false,
    false,
    true,
  ]);
});
