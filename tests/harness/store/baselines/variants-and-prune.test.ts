import { expect, test } from "vitest";
import { suite } from "../../../support/suite.ts";

const onMac = (it, value, ...args) => it.runWith({ env: { V: value } }, ...args, "--variant", "mac");

test("a variant stores only what differs from the common baseline", () => {
  const it = suite({ "a.in": "echo 1 #s0\n#echo ${V:-2.0} #s1", "b.in": "echo 1" });
  it.run("run", "--update");
  const common = it.read("baselines/a.base");

  expect(onMac(it, "3.0", "run").code).toBe(1);
  expect(it.run("accept").stderr).toContain("it ran with --variant mac");
  expect(onMac(it, "3.0", "accept").code).toBe(0);
  expect(it.read("baselines/@mac/a.base")).toBe(
    '#@ basecheck baseline 1\n#@ case="s1" output="stdout"\n3.0\n',
  );
  expect([it.read("baselines/a.base"), it.exists("baselines/@mac/b.base")]).toEqual([common, false]);
  expect([onMac(it, "3.0", "run").code, it.run("run").code, onMac(it, "2.0", "run").code]).toEqual([0, 0, 1]);

  onMac(it, "2.00000000001", "run", "--update");
  expect(it.exists("baselines/@mac/a.base")).toBe(false);
});

test("a variant can lack an output that the common baseline has", () => {
  const it = suite({ "a.in": '#@ outputs=*.dat\necho 1 > p.dat; [ -n "$V" ] || echo 2 > q.dat' });
  it.run("run", "--update");
  onMac(it, "set", "run", "--update");
  expect([onMac(it, "set", "run").code, it.run("run").code, onMac(it, "", "run").code]).toEqual([0, 0, 1]);
});

test("no id and no variant name can reach a variant's folder", () => {
  const it = suite({ "a.in": "echo 1", "a.base": "1\n", "@mac/a.in": "echo 2" });
  it.run("run", "--update");
  expect(it.run("run", "--variant", "mac").code).toBe(0);
  expect(it.run("run", "--variant", "../x").code).toBe(2);
});

test("a baseline whose scenario or case is gone fails only an unfiltered run, until it is pruned", () => {
  const it = suite({ "a.in": "#@ matrix n=1,2\necho {n}", "gone.in": "echo 1" });
  it.run("run", "--update");
  it.remove("scenarios/gone.in");
  it.put({ "a.in": "#@ matrix n=1\necho {n}", "@mac/gone.base": "1\n" });

  expect(it.run("run", "a").code).toBe(0);
  const { code, stdout } = it.run("run", "--reporter", "junit=report.xml");
  expect(stdout).toContain('baselines/a.base: its case "n=2" is gone');
  expect(stdout).toContain("basecheck prune");
  expect(it.read("report.xml")).toContain('errors="3"');
  expect(code).toBe(1);

  expect(it.run("prune").stdout).toContain("baselines/gone.base: its scenario is gone");
  expect(it.exists("baselines/gone.base")).toBe(true);
  it.run("prune", "--yes");
  expect(["baselines/gone.base", "baselines/@mac/gone.base"].filter(it.exists)).toEqual([]);
  expect(it.run("run").code).toBe(0);
});

test("prune is not misled by a skip, a hidden case or another variant", () => {
  const it = suite({
    "a.in": "#@ skip",
    "a.base": "1\n",
    "b.in": "#@ hidden",
    "b.base": "1\n",
    "@mac/b.base": "2\n",
    "baselines/notes.txt": "",
  });
  expect(it.run("prune", "--yes").stdout).toBe("Every baseline has its scenario\n");
});

test("prune deletes nothing while a suite finds no scenarios", () => {
  const it = suite({ "a.in": "", "a.base": "1\n" }, { include: "scenarois/*.in" });
  expect(it.run("prune", "--yes").code).toBe(2);
  expect(it.exists("baselines/a.base")).toBe(true);
});
