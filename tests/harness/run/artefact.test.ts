import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { foldersIn, resultsIn } from "../../../harness/run/artefact.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { newProject } from "../../support/project.ts";

const TEXT = Buffer.from("some text");

function filesIn(folder, prefix) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [prefix + name, readFileSync(join(folder, name))]));
}

const zipFile = (bytes) => newProject({ "a.zip": Buffer.from(bytes) }).path("a.zip");
const withBackslashes = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.replaceAll("/", "\\"), bytes]));

test.each([
  ["the results", (at) => at("")],
  ["a project in a subfolder", (at) => ({ "report.xml": TEXT, ...at("tests/.basecheck/results/") })],
  ["another zip", (at) => ({ "report.html": TEXT, "results.zip": zipSync(at(".basecheck/results/")) })],
  ["names with backslashes", (at) => withBackslashes(at("results/"))],
])("accept takes a zip that holds %s, and the causes in it", async (_, layout) => {
  const files = Object.fromEntries(
    [1, 2, 3, 4, 5].map((n) => [`flow/a-long-name-${n}.in`, `echo ${n}.5; touch 12:00.log`]),
  );
  const ci = suiteInProcess({ ...files, "broken.in": "exit 1" });
  const [{ selection }] = (await ci.run()).causes;
  const from = zipFile(zipSync(layout((prefix) => filesIn(ci.path(".basecheck/results"), prefix))));
  const home = suiteInProcess({ ...files, "broken.in": "exit 1" });
  expect(await home.accept([], { from, cause: [selection[1]] })).toMatchObject({ code: 0 });
  expect(home.read("baselines/flow/a-long-name-5.base")).toBe("5.5\n");
});

test("a zip of several shards gives each, and is no single run", () => {
  const zip = zipFile(zipSync({ "shards/1/@shard.jsonl": TEXT, "shards/2/@shard.jsonl": TEXT }));
  expect(foldersIn(zip).map(({ name }) => name)).toEqual([`${zip}/shards/1`, `${zip}/shards/2`]);
  expect(() => resultsIn(zip)).toThrow("it holds 2 sets of results");
});

const stored = () => Buffer.from(zipSync({ "a.tst": TEXT }, { level: 0 }));

test.each([
  ["a page in its place", Buffer.from("<html>Sign in</html>"), "neither a folder nor a zip file"],
  ["a download that broke off", stored().subarray(0, 50), "cut short or damaged"],
  ["a changed byte", stored().fill("X", 37, 38), "its checksum is wrong"],
  ["a name that leads outside", zipSync({ "../a.tst": TEXT }), "../a.tst lies outside"],
])("%s is refused", (_, bytes, message) => {
  expect(() => resultsIn(zipFile(bytes))).toThrow(message);
});
