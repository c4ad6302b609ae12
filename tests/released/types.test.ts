import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { REPOSITORY } from "../support/project.ts";
import { releasedProject } from "./support.ts";

/** Only packing writes the declarations, so this gives the source that an entry's are made from. */
function sourceOf(entry: string): string[] {
  return [join(REPOSITORY, manifest.exports[entry].types.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, "$1.ts"))];
}

test("a program that uses every released type still compiles", () => {
  const project = releasedProject("consumer");
  symlinkSync(join(REPOSITORY, "node_modules"), project.path("node_modules"));
  const paths = {
    basecheck: sourceOf("."),
    "basecheck/engine": sourceOf("./engine"),
    "basecheck/vitest": sourceOf("./vitest"),
  };
  project.write({
    "package.json": { type: "module" },
    "tsconfig.json": {
      extends: join(REPOSITORY, "tsconfig.json"),
      compilerOptions: { paths },
      include: ["*.ts"],
    },
  });
  const tsc = join(REPOSITORY, "node_modules/.bin/tsc");
  const { status, stdout } = spawnSync(tsc, [], { cwd: project.root, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
