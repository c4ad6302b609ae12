import { describe, expect, test } from "vitest";
import {
  compare,
  compareFolders,
  compareSync,
  describeComparison,
} from "../../../../harness/compare/index.ts";
import { namesIn } from "../../../../harness/compare/named-files/names-in.ts";
import { suiteInProcess } from "../../../support/in-process.ts";
import { newProject } from "../../../support/project.ts";

const pvd = (...files) =>
  `<VTKFile type="Collection"><Collection>${files.map((file) => `<DataSet file="${file}"/>`).join("")}</Collection></VTKFile>`;
const pvtu = (file) => `<VTKFile><PUnstructuredGrid><Piece Source="${file}"/></PUnstructuredGrid></VTKFile>`;
const xdmf = (text, format = "Binary") => `<Xdmf><DataItem Format="${format}">${text}</DataItem></Xdmf>`;
const vti = (value) =>
  `<VTKFile type="ImageData"><ImageData WholeExtent="0 0 0 0 0 0" Origin="0 0 0" Spacing="1 1 1"><Piece Extent="0 0 0 0 0 0"><PointData><DataArray type="Float64" Name="T" format="ascii"> ${value} </DataArray></PointData></Piece></ImageData></VTKFile>`;

/** Two steps, of which the second has an index of its own in a subfolder. */
const series = (last) => ({
  "run.pvd": pvd("s0.vti", "out/s1.pvti"),
  "s0.vti": vti("1.5"),
  "out/s1.pvti": pvtu("p0.vti"),
  "out/p0.vti": vti(last),
});
const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const script = (files) =>
  ["mkdir -p out", ...Object.keys(files).map((name) => `echo '${files[name]}' > ${name}`)].join("\n");
const casesOf = async (running) => (await running).cases;
const statesOf = async (running) =>
  Object.fromEntries((await casesOf(running))[0].outputs.map(({ name, state }) => [name, state]));

test.each([
  [xdmf("\n mesh.h5:/a/b\n", "HDF"), ["mesh.h5"]],
  [xdmf("C:\\d\\m.h5:/a", "HDF"), ["C:/d/m.h5"]],
  [xdmf("1 2 3", "XML"), []],
  [`<!DOCTYPE Xdmf [<!ENTITY h "d.h5">]>${xdmf("&h;:/a", "HDF")}`, ["d.h5"]],
  ['<Xdmf><xi:include href="grid.xmf"/></Xdmf>', ["grid.xmf"]],
  [pvd("a.vtu", "b &amp; c.vtu", "a.vtu").replace(/<\/Collection.*/, ""), ["a.vtu", "b & c.vtu"]],
])("%s names %j", (text, names) => {
  expect(namesIn(newProject({ index: text }).path("index"))).toEqual(names);
});

describe("two indexes", () => {
  const pair = (last) => {
    const project = newProject({ ...below("a", series("2.5")), ...below("b", series(last)) });
    return { project, sides: ["a", "b"].map((side) => ({ path: project.path(`${side}/run.pvd`) })) };
  };

  test.each([compare, compareSync])("agree only if the files that they name do (%#)", async (judge) => {
    expect(await judge(...pair("2.5000000001").sides)).toMatchObject({ same: true, identical: false });
    const comparison = await judge(...pair("2.6").sides);
    expect(comparison).toMatchObject({ same: false, values: { differing: 1 } });
    expect(describeComparison(comparison).join("\n")).toMatch(/2\.5 became 2\.6[^]*out\/p0\.vti: /);
  });

  test("are compared alone as text, and a rule can leave out one of their files", async () => {
    const { sides } = pair("2.6");
    expect((await compare(...sides, { format: "text" })).same).toBe(true);
    expect((await compare(...sides, { rules: [{ output: "out/p0.vti", ignore: true }] })).same).toBe(true);
  });

  test("do not agree where both lack a file", async () => {
    const { project, sides } = pair("2.5");
    for (const side of ["a", "b"]) project.remove(`${side}/s0.vti`);
    expect((await compare(...sides)).same).toBe(false);
    const statuses = {};
    for await (const { name, status } of compareFolders(project.path("a"), project.path("b")))
      statuses[name] = status;
    expect(statuses).toMatchObject({ "s0.vti": "error", "run.pvd": "same" });
  });

  test("that name each other come to an end", async () => {
    const files = { "x.pvd": pvd("y.pvd"), "y.pvd": pvd("x.pvd") };
    const { path } = newProject({ ...below("a", files), ...below("b", files) });
    expect((await compare({ path: path("a/x.pvd") }, { path: path("b/x.pvd") })).files).toHaveLength(1);
  });
});

describe.each([
  ["the scenario's baseline", undefined],
  ["a gold folder", "gold/{output}"],
  ["a gold index", "gold/old.pvd"],
])("in %s", (_, baseline) => {
  const settings = { outputs: [{ name: "run.pvd", baseline }] };

  test("named files are stored, judged, kept by prune and removed with their names", async () => {
    const project = suiteInProcess({ "a.in": script(series("2.5")) }, settings);
    await project.update();
    await project.prune();
    project.put({ "a.in": script(series("2.6")) });
    expect(await statesOf(project.run())).toEqual({
      "run.pvd": "same",
      "s0.vti": "same",
      "out/s1.pvti": "same",
      "out/p0.vti": "diff",
    });
    expect((await project.accept(["a"])).code).toBe(0);
    expect(await casesOf(project.run())).toMatchObject([{ verdict: "pass" }]);
    expect(project.exists("scenarios/gold/out/p0.vti")).toBe(Boolean(baseline));

    project.put({ "a.in": script({ ...series("2.6"), "run.pvd": pvd("s0.vti") }) });
    expect(await statesOf(project.run())).toMatchObject({ "run.pvd": "diff", "out/p0.vti": "vanished" });
    expect(await project.accept(["a"])).toMatchObject({ code: 0 });
    expect(await statesOf(project.run())).toEqual({ "run.pvd": "same", "s0.vti": "same" });
    expect(project.exists("scenarios/gold/out/p0.vti")).toBe(false);
  });
});

test("a named file is judged again by recheck, with its index's tolerance", async () => {
  const settings = (rel) => ({ outputs: [{ name: "run.pvd", tolerance: { rel } }] });
  const project = suiteInProcess({ "a.in": script(series("2.5")) }, settings(1e-6));
  const recheck = () =>
    newProject().runWith({}, "recheck", "--config", project.path("basecheck.config.json"));
  await project.update();
  project.put({ "a.in": script(series("2.6")) });
  await project.run();
  expect(recheck().code).toBe(1);
  project.configure(settings(0.1));
  expect(recheck().code).toBe(0);
});

test("a gold file that two indexes name changes only with both cases", async () => {
  const writing = (index, value) => script({ [index]: xdmf("mesh.dat"), "mesh.dat": value });
  const project = suiteInProcess(
    { "a.in": writing("a.xdmf", "1.5"), "b.in": writing("b.xdmf", "1.5") },
    { outputs: [{ name: "{name}.xdmf", baseline: "gold/{output}" }] },
  );
  await project.update();
  project.put({ "a.in": writing("a.xdmf", "2.5") });
  await project.run(["a"]);
  expect((await project.accept(["a"])).text).toMatch(/a and b share .*mesh\.dat/);
  expect(project.read("scenarios/gold/mesh.dat")).toBe("1.5\n");
});

test.each([
  ["is not written", "s0.vti", {}, "fail", /did not write s0\.vti \(named by run\.pvd\)/],
  ["is left from an earlier run", "old.vti", { workdir: "scenario" }, "fail", /did not write old\.vti/],
  ["is outside the case's folder", "../s0.vti", {}, "error", /outside the case's folder/],
])("a named file that %s cannot pass", async (_, name, settings, verdict, message) => {
  const project = suiteInProcess(
    { "a.in": script({ "run.pvd": pvd(name) }), "scenarios/old.vti": vti("1.5") },
    { outputs: ["run.pvd"], ...settings },
  );
  expect(await casesOf(project.update())).toMatchObject([
    { verdict, message: expect.stringMatching(message) },
  ]);
  expect(project.exists("scenarios/old.vti")).toBe(true);
});
