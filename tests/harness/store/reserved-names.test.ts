import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { suiteInProcess } from "../../support/in-process.ts";

test("no stored file has a name that Windows reserves", async () => {
  const project = suiteInProcess({
    "aux.in": "#@ outputs=stdout,nul.dat\necho 1; printf '\\0\\1' > nul.dat",
    "Con/com1.x.in": "#@ matrix n=1,2\necho {n}",
    "auxiliary.in": "echo 1",
  });
  await project.update();
  expect((await project.run()).exitCode).toBe(0);
  const stored = ["baselines", ".basecheck"].flatMap((folder) =>
    readdirSync(project.path(folder), { recursive: true }).map(String),
  );
  expect(stored).toEqual(
    expect.arrayContaining(["%61ux.base.files/%6eul.dat", "%43on/%63om1.x.base", "auxiliary.base"]),
  );
  expect(stored.filter((path) => /(^|\/)(aux|nul|con|com1)(\.|\/|$)/i.test(path))).toEqual([]);
});

test("a baseline that already has such a name stays in use", async () => {
  const project = suiteInProcess({ "aux.in": "echo 2", "aux.base": "1\n" });
  expect((await project.update()).cases[0].verdict).toBe("diff");
  expect(readdirSync(project.path("baselines"))).toEqual(["aux.base"]);
  expect(project.read("baselines/aux.base")).toBe("2\n");
});

test.each([
  ["%61ux.base", "@mac/aux.base"],
  ["aux.base", "@mac/%61ux.base"],
  ["aux.base", "%61ux.base"],
])("%s beside %s is refused, so that neither is passed over or pruned", async (first, second) => {
  const project = suiteInProcess({ "aux.in": "echo 1", [first]: "1\n", [second]: "2\n" });
  await expect(project.run([], { variant: "mac" })).rejects.toThrow(
    "give all its baselines the name %61ux.base",
  );
  expect((await project.prune()).code).toBe(2);
  expect([first, second].filter((name) => project.exists(`baselines/${name}`))).toHaveLength(2);
});
