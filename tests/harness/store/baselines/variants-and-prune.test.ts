import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

const onMac = (project, value, ...args) =>
  project.runWith({ env: { V: value } }, ...args, "--variant", "mac");

test("a variant stores only what differs from the common baseline", () => {
  const project = suite({ "a.in": "echo 1 #s0\n#echo ${V:-2.0} #s1", "b.in": "echo 1" });
  project.run("run", "--update");
  const common = project.read("baselines/a.base");

  expect(onMac(project, "3.0", "run").code).toBe(1);
  expect(project.run("accept").stderr).toContain("it ran with --variant mac");
  expect(onMac(project, "3.0", "accept").code).toBe(0);
  expect(project.read("baselines/@mac/a.base")).toBe(
    '#@ basecheck baseline 1\n#@ case="s1" output="stdout"\n3.0\n',
  );
  expect([project.read("baselines/a.base"), project.exists("baselines/@mac/b.base")]).toEqual([
    common,
    false,
  ]);
  expect([
    onMac(project, "3.0", "run").code,
    project.run("run").code,
    onMac(project, "2.0", "run").code,
  ]).toEqual([0, 0, 1]);

  onMac(project, "2.00000000001", "run", "--update");
  expect(project.exists("baselines/@mac/a.base")).toBe(false);
});

test("a variant can lack an output that the common baseline has", () => {
  const project = suite({ "a.in": '#@ outputs=*.dat\necho 1 > p.dat; [ -n "$V" ] || echo 2 > q.dat' });
  project.run("run", "--update");
  onMac(project, "set", "run", "--update");
  expect([
    onMac(project, "set", "run").code,
    project.run("run").code,
    onMac(project, "", "run").code,
  ]).toEqual([0, 0, 1]);
});

test("no id and no variant name can reach a variant's folder", () => {
  const project = suite({ "a.in": "echo 1", "a.base": "1\n", "@mac/a.in": "echo 2" });
  project.run("run", "--update");
  expect(project.run("run", "--variant", "mac").code).toBe(0);
  expect(project.run("run", "--variant", "../x").code).toBe(2);
});

test("a baseline whose scenario or case is gone fails only an unfiltered run, until it is pruned", () => {
  const project = suite({ "a.in": "#@ matrix n=1,2\necho {n}", "gone.in": "echo 1" });
  project.run("run", "--update");
  project.remove("scenarios/gone.in");
  project.put({ "a.in": "#@ matrix n=1\necho {n}", "@mac/gone.base": "1\n" });

  expect(project.run("run", "a").code).toBe(0);
  const { code, stdout } = project.run("run", "--reporter", "junit=report.xml");
  expect(stdout).toContain('baselines/a.base: its case "n=2" is gone');
  expect(stdout).toContain("basecheck prune");
  expect(project.read("report.xml")).toContain('errors="3"');
  expect(code).toBe(1);

  expect(project.run("prune").stdout).toContain("baselines/gone.base: its scenario is gone");
  expect(project.exists("baselines/gone.base")).toBe(true);
  project.run("prune", "--yes");
  expect(["baselines/gone.base", "baselines/@mac/gone.base"].filter(project.exists)).toEqual([]);
  expect(project.run("run").code).toBe(0);
});

test("prune is not misled by a skip, a hidden case or another variant", () => {
  const project = suite({
    "a.in": "#@ skip",
    "a.base": "1\n",
    "b.in": "#@ hidden",
    "b.base": "1\n",
    "@mac/b.base": "2\n",
    "baselines/notes.txt": "",
  });
  expect(project.run("prune", "--yes").stdout).toBe("Every baseline has its scenario\n");
});

test("prune deletes nothing while a suite finds no scenarios", () => {
  const project = suite({ "a.in": "", "a.base": "1\n" }, { include: "scenarois/*.in" });
  expect(project.run("prune", "--yes").code).toBe(2);
  expect(project.exists("baselines/a.base")).toBe(true);
});
