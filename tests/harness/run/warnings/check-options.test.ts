import { copyFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { withOptionWarnings } from "../../../../harness/run/warnings/check-options.ts";
import { sameBuildWarnings } from "../../../../harness/run/warnings/same-build.ts";
import { selectAll } from "../../../support/in-process.ts";
import { suite } from "../../../support/suite.ts";

const FILES = { "a.in": "#@ requires=!hdf5\necho 1", "@macos/a.base": "1" };

test.each([
  [{ variant: "macoss" }, 'did you mean "macos"?'],
  [{ variant: "macos", against: "other" }, "--variant has no effect"],
  [{ features: ["hdf5", "hfd5"] }, "--feature hfd5 has no effect"],
  [{ seed: 3 }, "--seed has no effect"],
  [{ success: true }, "--success has no effect"],
  [{ benchmarkThreshold: 0.2 }, "without --benchmark-against"],
  [{ isolate: "none", jobs: 4 }, "--jobs has no effect"],
])("%j gets a warning", async (options, text) => {
  const { warnings } = withOptionWarnings(await selectAll(suite(FILES)), options);
  expect(warnings.at(-1)).toContain(text);
});

test("options that apply get none", async () => {
  const selected = await selectAll(suite(FILES, { env: { SEED: "{seed}" } }));
  for (const options of [
    { variant: "macos", seed: 3, features: ["hdf5"] },
    { variant: "new", update: true },
    { benchmarkAgainst: "a.json" },
  ])
    expect(withOptionWarnings(selected, options).warnings).toEqual([]);
});

test("--against the engine itself, a link to it or a copy of it gets a warning", async () => {
  const files = { "a.in": "", solver: "#!/bin/sh\necho 1", other: "#!/bin/sh\necho 2" };
  const project = suite(files, { engine: { command: ["./solver"] } });
  symlinkSync("solver", project.path("link"));
  copyFileSync(project.path("solver"), project.path("copy"));
  const { cases } = await selectAll(project);
  expect(await sameBuildWarnings(cases, project.path("copy"))).toEqual([
    expect.stringContaining("same bytes"),
  ]);
  expect(await sameBuildWarnings(cases, project.path("other"))).toEqual([]);
  expect(project.report("--against", "link").warnings).toEqual([expect.stringContaining("the very program")]);
});

test("diff names the flags that the format cannot use, and a rel that passes anything", () => {
  const { stderr } = suite({ a: "1;2", b: "1;3" }).run("diff", "a", "b", "--separator", ";", "--rel", "1e6");
  expect(stderr).toMatch(/did you mean 1e-6\?\n.*"separator" has no effect, as the files are read as text/);
});
