import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { newProject, REPOSITORY } from "../../support/project.ts";

test("the README's install line works under npm 12", { timeout: 900_000 }, () => {
  const [line] = /npm install .*git\+URL/.exec(readFileSync(join(REPOSITORY, "README.md"), "utf8")) ?? [""];
  const npm = newProject({ "package.json": {} });
  execFileSync("npm", ["install", "--silent", "npm@12"], { cwd: npm.root });
  const project = newProject({ "package.json": {} });
  const env = { ...process.env, PATH: `${npm.path("node_modules/.bin")}:${process.env.PATH}` };
  const shell = (command) =>
    execFileSync("sh", ["-c", command], { cwd: project.root, env, encoding: "utf8", stdio: "pipe" });

  expect(shell("npm --version")).toMatch(/^12\./);
  shell(line.replace("URL", pathToFileURL(REPOSITORY).href));
  expect(shell("node_modules/.bin/basecheck init && node_modules/.bin/basecheck run")).toContain(
    "1 case: 1 pass",
  );
});
