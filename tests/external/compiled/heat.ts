import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { newProject, REPOSITORY } from "../../support/project.ts";

export const EXAMPLE = join(REPOSITORY, "examples/heat");
export const FLAGS = ["-O0", "-O2", "-O3 -ffast-math"];

const WITHOUT_BASELINES = /[\\/](order-in-\w+|restart)\.in$/;

/** A copy of the example, which a test can build and break. The checks between cases come only on request. */
export function heat({ withChecks = false } = {}) {
  const project = newProject();
  cpSync(EXAMPLE, project.root, {
    recursive: true,
    filter: (path) =>
      !/[\\/](build|\.basecheck)$/.test(path) && (withChecks || !WITHOUT_BASELINES.test(path)),
  });
  const build = (flags, folder = "build") => {
    mkdirSync(project.path(folder), { recursive: true });
    const compile = (compiler, ...args) =>
      execFileSync(compiler, [...flags.split(" "), ...args], { cwd: project.root });
    compile("gcc", "rod.c", "-o", `${folder}/rod`, "-lm");
    compile("gfortran", "plate.f90", "-o", `${folder}/plate`);
  };
  const edit = (file, from, to) => {
    const edited = project.read(file).replace(from, to);
    if (edited === project.read(file)) throw new Error(`${file} does not hold ${from}`);
    project.write({ [file]: edited });
  };
  const report = () => {
    const { code, stdout } = project.run("run", "--reporter", "json");
    const { cases } = JSON.parse(stdout);
    const idsOf = (verdict) => cases.filter((result) => result.verdict === verdict).map(({ id }) => id);
    return { code, cases, idsOf };
  };
  return { ...project, build, edit, report };
}
