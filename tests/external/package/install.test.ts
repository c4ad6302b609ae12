import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";

const PATIENCE = 900_000;
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

function packed(folder) {
  // A copy, because packing builds again while other tests use dist/.
  run(folder, "git", "clone", "--quiet", REPOSITORY, "copy");
  run(join(folder, "copy"), "npm", "ci", "--ignore-scripts");
  return join(
    folder,
    "copy",
    run(join(folder, "copy"), "npm", "pack", "--silent").trim().split("\n").at(-1) ?? "",
  );
}

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+${pathToFileURL(REPOSITORY).href}`],
])(
  "the last commit works when installed from %s",
  (_, sourceIn) => {
    const project = newProject({ "package.json": { name: "user", private: true } });
    run(project.root, "npm", "install", "--allow-git=root", sourceIn(newProject().root));
    const basecheck = (...args) => run(project.root, project.path("node_modules/.bin/basecheck"), ...args);
    basecheck("init");
    expect(basecheck("run", "--coverage")).toContain("1 case: 1 pass");
    const covered = project.read(".basecheck/coverage/lcov.info").match(/(?<=^SF:).*/gm);
    expect(covered.length).toBeGreaterThan(10);
    expect(covered.filter((file) => !existsSync(resolve(project.root, file)))).toEqual([]);
    const files = ["schema.json", "types/harness/index.d.ts", "types/engine/engine.entry.d.ts"];
    expect(files.filter((file) => !project.exists(`node_modules/basecheck/dist/${file}`))).toEqual([]);

    project.remove("basecheck.config.json");
    project.write({
      "basecheck.config.ts": `import { defineConfig } from "basecheck";
        export default defineConfig({ suites: [{ name: "own", engine: { module: "./engine.ts" } }] });`,
      "engine.ts": `import type { Job } from "basecheck";
        import { runStudy } from "basecheck/engine";
        export const run = async (job: Job) => void (await runStudy(job.text, { write: job.stdout }));`,
    });
    expect(basecheck("run")).toContain("1 case: 1 pass");
  },
  PATIENCE,
);
