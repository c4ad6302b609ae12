import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../../support/project.ts";

test("the physics example passes, and notices a change of integrator", () => {
  const project = newProject();
  cpSync(join(REPOSITORY, "examples/physics"), project.root, {
    recursive: true,
    filter: (path) => !path.endsWith(".basecheck"),
  });
  expect(project.run("run")).toMatchObject({ code: 0, stdout: expect.stringContaining("21 pass, 1 xfail") });
  const explicit = "ball.y += (ball.vy + gravity * step) * step";
  project.write({
    "engine/world.ts": project.read("engine/world.ts").replace("ball.y += ball.vy * step", explicit),
  });
  const { code, stdout } = project.run("run", "motion#a thrown ball");
  expect([code, stdout]).toEqual([1, expect.stringContaining("1 diff, 1 fail")]);
});
