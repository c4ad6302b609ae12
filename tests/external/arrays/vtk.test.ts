import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { openPng } from "../../../harness/compare/arrays/readers/png/open.ts";
import { openVtk } from "../../../harness/compare/arrays/readers/vtk/open.ts";
import { folderAt, withTempFolder } from "../../../harness/support/temp-folder.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { python } from "./python.ts";
import { samples } from "./samples.ts";

/** Runs a script that prints the values of some files, with integers as strings. The files are then fuzzed. */
function expectValuesOf(script, open, runs, args = []) {
  return withTempFolder(async (tempPath) => {
    const folder = folderAt(tempPath());
    const source = readFileSync(new URL(script, import.meta.url), "utf8");
    const files = JSON.parse(python(`import sys; sys.argv[1:] = ${JSON.stringify(args)}\n${source}`, folder));
    const contents = Object.keys(files).map((name) => readFileSync(resolve(folder, name)));
    for (const [at, [name, expected]] of Object.entries(files).entries()) {
      // With this setting, a structured grid lists its points and cells too.
      const read = readAll(open, contents[at], { matchMesh: true }, 333);
      for (const [variable, values] of Object.entries(expected))
        expect.soft(read[variable]?.values.join(" "), `${variable} in ${name}`).toBe(values.join(" "));
    }
    fuzzReader(open, contents, { runs });
    return contents.length;
  });
}

test("VTK's own files have the values that VTK reads", async () => {
  const real = samples(/\.vtu$/);
  expect(await expectValuesOf("vtk_files.py", openVtk, 2000, real)).toBe(6 * 17 + real.length);
});

test("meshio's files have the values that meshio reads", async () => {
  expect(await expectValuesOf("meshio_files.py", openVtk, 100)).toBe(10);
});

test("Pillow's files have the values that Pillow reads", async () => {
  expect(await expectValuesOf("png_files.py", openPng, 500)).toBe(26);
});
