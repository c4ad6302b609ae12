import { expect, test } from "vitest";
import { suiteInProcess } from "../../../support/in-process.ts";

const MESH = { "scenarios/mesh.dat": "1\n" };
const WRITES_MESH = { ...MESH, "a.in": "#@ outputs=mesh.dat baseline={output}\necho 2 > mesh.dat" };
const WRITES_FOLDER = "mkdir out; echo 1 > out/r.txt";
const saying = (text) => expect.arrayContaining([expect.stringContaining(text)]);

test.each([
  ["the stdin of b", { ...WRITES_MESH, "b.in": "#@ stdin=mesh.dat\ncat" }],
  ["among the files of b", { ...WRITES_MESH, "b.in": "#@ files=*.dat\necho" }],
  ["among the files of b", { ...WRITES_MESH, "b.in": "#@ files=gone,mesh.dat\necho" }],
])("a gold file that is also %s is replaced only with force (%#)", async (role, files) => {
  const project = suiteInProcess(files);
  expect((await project.update(["a"])).warnings).toEqual(saying(`mesh.dat is ${role}`));
  expect(project.read("scenarios/mesh.dat")).toBe("1\n");
  await project.update(["a"], { force: true });
  expect(project.read("scenarios/mesh.dat")).toBe("2\n");
});

test.each([
  [
    "among the files of a",
    { ...MESH, "a.in": "#@ files=mesh.dat outputs=*.dat baseline={output}\necho 2 > r.dat" },
  ],
  ["among the files of a", { ...MESH, "a.in": "#@ files=* outputs=*.dat baseline={output}\necho 2 > r.dat" }],
])("a file that is %s stays, even with force (%#)", async (role, files) => {
  const project = suiteInProcess(files);
  expect((await project.update(["a"], { force: true })).warnings).toEqual(saying(`mesh.dat is ${role}`));
  expect(project.read("scenarios/mesh.dat")).toBe("1\n");
});

test("a gold file that files=* takes in is still a baseline", async () => {
  const project = suiteInProcess({ "a.in": "#@ files=* baseline=a.out\necho 2", "scenarios/a.out": "1\n" });
  await project.update();
  expect(project.read("scenarios/a.out")).toBe("2\n");
});

test.each([
  ["#@ baseline=../basecheck.config.json\n", {}],
  ["", { "baselines/a.base": "../basecheck.config.json" }],
])("the config stays (%#)", async (header, links) => {
  const project = suiteInProcess({ "a.in": `${header}echo 1` }, {}, links);
  expect((await project.update()).warnings).toEqual(saying("is the config"));
  expect(project.read("basecheck.config.json")).toContain("suites");
});

test.each([
  [["out"], "gold", "gold"],
  [["out"], "gold/{output}", "gold/out"],
  [["out/**/*.txt"], "gold/{output}", "gold/out"],
])(
  "with %j at %s, the gold folder may be a link, but no link in it is followed",
  async (outputs, baseline, folder) => {
    const files = { "a.in": WRITES_FOLDER, "refs/r.txt": "0\n", "meshes/m.txt": "mine" };
    const project = suiteInProcess(
      files,
      { outputs, baseline },
      { [`scenarios/${folder}`]: `${"../".repeat(folder.split("/").length)}refs` },
    );
    await project.update();
    expect(project.read("refs/r.txt")).toBe("1\n");

    const linked = suiteInProcess(
      files,
      { outputs, baseline },
      { [`scenarios/${folder}/m`]: project.path("meshes") },
    );
    expect((await linked.update()).warnings).toEqual(saying(`through the link scenarios/${folder}/m`));
    linked.put({ "a.in": "mkdir -p out/m; echo 2 > out/m/m.txt" });
    expect((await linked.update()).accepted).toEqual([]);
    expect(project.read("meshes/m.txt")).toBe("mine");
  },
);

test("a scenario in another's gold folder is warned of, and not deleted", async () => {
  const project = suiteInProcess(
    { "a.in": WRITES_FOLDER, "a/sub.in": WRITES_FOLDER },
    { outputs: ["out"], baseline: "{name}" },
  );
  const { warnings } = await project.update();
  expect(warnings).toEqual(saying("scenarios/a/sub.in: it is not run"));
  expect(warnings).toEqual(saying("scenarios/a/sub.in may be a scenario"));
  expect(project.exists("scenarios/a/sub.in")).toBe(true);
});

test("a scenario with a gold file of its own still runs when another names it", async () => {
  const files = { "a.in": "#@ baseline=b.in\necho 2", "b.in": "echo 1", "scenarios/b.out": "1\n" };
  const project = suiteInProcess(files, { baseline: "{name}.out" });
  const { cases, warnings } = await project.update();
  expect(cases.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(["a diff", "b pass"]);
  expect(warnings).toEqual(saying("is the input of b"));
});

test.each([
  ["baselines/a.base", {}],
  ["baselines/a.base.gz", {}],
  ["baselines", {}],
  ["scenarios/a.out", { baseline: "{name}.out" }],
  ["scenarios/gold", { baseline: "gold/{output}" }],
  ["scenarios/gold/r.txt", { outputs: ["out"], baseline: "gold" }],
])("a broken link at %s is an error, and stays", async (link, settings) => {
  const project = suiteInProcess({ "a.in": `${WRITES_FOLDER}; echo 1` }, settings, { [link]: "gone/x" });
  const { cases, accepted } = await project.update();
  expect(cases[0].verdict).toBe("error");
  expect(JSON.stringify(cases[0])).toContain(`${link}: it is a link to gone/x, which leads nowhere`);
  expect(accepted).toEqual([]);
});

test.each(["baselines/a.base.lock", "baselines/a.base.lock/mine"])(
  "%s is named as being in the way",
  async (file) => {
    const project = suiteInProcess({ "a.in": "echo 2", "a.base": "1\n", [file]: "mine" });
    expect((await project.update()).warnings).toEqual(saying("a.base.lock: this name is needed to lock"));
    expect(project.read(file)).toBe("mine");
  },
);

test.each([
  ["baselines/@arm/a.base", "../@mac/a.base"],
  ["baselines/@arm", "@mac"],
])("with the link %s, only the variant that has the file changes it", async (link, target) => {
  const project = suiteInProcess(
    { "a.in": "echo 3", "a.base": "1\n", "@mac/a.base": "2\n" },
    {},
    { [link]: target },
  );
  expect((await project.update([], { variant: "arm" })).warnings).toEqual(saying("under --variant mac"));
  expect(project.read("baselines/@mac/a.base")).toBe("2\n");
  await project.update([], { variant: "mac" });
  expect(project.read("baselines/@arm/a.base")).toBe("3\n");
});

test.each([
  ["b", undefined, { "baselines/b.base.files": "a.base.files" }],
  ["b", undefined, { "baselines/b.base.files/f.h5": "../a.base.files/f.h5" }],
  ["a", "mac", { "baselines/@mac/a.base.files": "../a.base.files" }],
])("a first side file of %s does not go through a link (%#)", async (name, variant, links) => {
  const script = "#@ outputs=f.h5\nprintf 'new\\0' > f.h5";
  const files = {
    "a.in": script,
    "b.in": script,
    "a.base": '#@ basecheck baseline 1\n#@ case="" output="f.h5" file="files/f.h5"\n',
    "baselines/a.base.files/f.h5": "old\0",
  };
  const project = suiteInProcess(files, {}, links);
  expect((await project.update([name], { variant })).cases).toHaveLength(1);
  expect(project.read("baselines/a.base.files/f.h5")).toBe("old\0");
});
