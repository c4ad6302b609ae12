import { expect, test } from "vitest";
import { extract } from "../../../../harness/judge/extract/extract.ts";
import { FolderMask } from "../../../../harness/judge/extract/folders.ts";
import { forOutput } from "../../../../harness/project/outputs.ts";
import { bytesOf } from "../../../../harness/support/content.ts";
import { newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const folders = new FolderMask({
  project: "/my app",
  run: "/my app/.basecheck/work/run-X1",
  workdir: "/my app/.basecheck/work/run-X1/case-a",
});

async function filtered(raw, filters, encoding: BufferEncoding = "utf8") {
  const project = newProject({ raw });
  const extraction = {
    name: "stdout",
    raw: { path: project.path("raw") },
    filters: forOutput("stdout", filters),
    folders,
  };
  return (await bytesOf((await extract(extraction, project.path("tst"))).content)).toString(encoding);
}

const LOG = "head\nBEGIN\na 1\nb 2\nEND\ntail 3\n";

test.each([
  [[{ keep: "^a" }, { keep: "^tail" }], "a 1\ntail 3\n"],
  [[{ keep: "BEGIN", to: "END" }, { drop: "^b" }], "BEGIN\na 1\nEND\n"],
  [[{ keep: "^b", to: "never" }], "b 2\nEND\ntail 3\n"],
  [[{ keep: "BEGIN", steps: [{ keep: "\\d$" }] }], "BEGIN\na 1\nb 2\n"],
  [[{ keep: "head", steps: [{ skip: 2 }, { keep: "never" }, { keep: 2 }] }], "head\nb 2\nEND\n"],
  [[{ keep: "BEGIN", steps: [{ keep: "\\d$", skip: "END" }] }], "BEGIN\na 1\nb 2\ntail 3\n"],
  [
    [{ keep: "END", steps: [{ keep: 1, peek: true }, { keep: 9 }] }, { mask: "3" }],
    "END\ntail <masked>\ntail <masked>\n",
  ],
  [[{ keep: "^[ab]" }, { keep: "BEGIN", steps: [{ skip: 1 }] }], "BEGIN\nb 2\n"],
  [[{ keep: "^b" }, { keep: "BEGIN", steps: [{ skip: 1 }], resume: "same" }], "BEGIN\n"],
  [[{ keep: "^[A-Z]", steps: [{ skip: 2 }], resume: "same" }], "BEGIN\nEND\n"],
  [[{ keep: "^[A-Z]", steps: [{ skip: 2 }], resume: "next" }], "BEGIN\n"],
  [[{ drop: "BEGIN", to: "END" }], "head\ntail 3\n"],
  [[{ keep: "\\d$" }, { mask: "^[ab] (\\d)", as: "$&" }, { mask: "tail" }], "a $&\nb $&\n<masked> 3\n"],
  [[{ drop: ".", output: "*.csv" }], LOG],
])("%j", async (filters, expected) => {
  expect(await filtered(LOG, filters)).toBe(expected);
});

test("ready-made masks hide clocks and folders, and leave results alone", async () => {
  const raw =
    "time 0.5 s\nElapsed time: 12.5 s, CPU = 1:02.3\non 2026-01-02T03:04:05Z read /opt/x/mesh.dat at 3/4 m/s\n";
  expect(await filtered(raw, [{ hide: "timings" }, { hide: "dates" }, { hide: "paths" }])).toBe(
    "time 0.5 s\nElapsed time: <time>, CPU = <time>\non <date> read <path>/mesh.dat at 3/4 m/s\n",
  );
});

test("filters that would hide everything are an error", async () => {
  await expect(filtered(LOG, [{ keep: "nothing" }])).rejects.toThrow("keep nothing of stdout");
  await expect(filtered(LOG, [{ drop: "BEGIN", to: "FIN" }])).rejects.toThrow(
    "from line 2 of stdout never ends",
  );
  expect(await filtered("", [{ keep: "nothing" }])).toBe("");
});

test("filters read every ordinary encoding and line end, and keep the bytes", async () => {
  const filters = [{ keep: "^é 1$" }];
  expect(await filtered("\uFEFFé 1\r\nb\r\n", filters)).toBe("é 1\r\n");
  expect(await filtered("b\ré 1\rb", filters)).toBe("é 1\r");
  expect(await filtered(Buffer.from("\uFEFFé 1\nb", "utf16le"), filters)).toBe("é 1\n");
  expect(await filtered(Buffer.from("é 1\nb", "latin1"), filters, "hex")).toBe("e920310a");
});

test("folders are masked in every spelling, also across the edge of a chunk", async () => {
  const raw = "/my app/.basecheck/work/run-X1/case-a/f file:///my%20app/x ../run-X1 /my apple /x/my app";
  const masked = "<workdir>/f file://<project>/x ../<run> /my apple /x/my app";
  expect(await filtered(raw, [])).toBe(masked);
  const padding = "x\n".repeat(2 ** 19 - 1);
  expect((await filtered(`${padding}run-X1`, [])).slice(padding.length)).toBe("<run>");
});

test("a binary output is left alone, unless it holds the case's folder", async () => {
  expect(await filtered("\0raw", [{ keep: "nothing" }])).toBe("\0raw");
  await expect(filtered("\0run-X1", [])).rejects.toThrow("is binary and holds the path");
});

test("the case's folder never reaches a baseline", () => {
  const project = suite({ "a.in": 'pwd; pwd -P; basename "$PWD"; echo "$1"' }, { args: ["{dir}"] });
  project.run("run", "--update");
  expect(project.read("baselines/a.base")).toBe("<workdir>\n<workdir>\ncase-a\n<project>/scenarios\n");
  expect(project.run("run").code).toBe(0);
});

test("filters that keep nothing are an error, which xfail excuses only after a wrong exit code", () => {
  const { byId, verdicts } = suite({
    "a.in": "#@ filter keep=result\necho oops; exit 1",
    "b.in": "#@ xfail filter keep=result\necho oops",
    "c.in": "#@ xfail filter keep=result\necho oops; exit 1",
  }).report();
  expect(verdicts).toEqual({ a: "error", b: "error", c: "xfail" });
  expect(byId.a.message).toMatch(/^exit code 1.*keep nothing/);
});
