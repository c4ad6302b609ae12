import { expect, test } from "vitest";
import { parseTestFileHeader, subtestOptions } from "../../../../harness/kinds/dakota/header.ts";
import {
  readTestFile,
  runnableInput,
  subtestsOf,
  tidyInput,
} from "../../../../harness/kinds/dakota/subtest.ts";
import { newProject } from "../../../support/project.ts";

const header = (text) => parseTestFileHeader(text.split(/(?<=\n)/), "a.in");
const subtests = (content, kind = "s") =>
  subtestsOf(readTestFile({ path: newProject({ "a.in": content }).path("a.in"), file: "a.in" }), kind);

test.each([
  ["method\n", { s: 1, p: 0 }],
  ["a #s0\n#b #s3,#p1\n", { s: 4, p: 2 }],
  ["a #p0\n", { s: 0, p: 1 }],
  ["#@ also serial: #s0\na #p0\n", { s: 1, p: 1 }],
])("the markers of %j count its subtests", (text, counts) => {
  expect(header(text).counts).toEqual(counts);
});

test("the nearest selection wins, and a repeated list adds up", () => {
  const parsed = header(`#@ *: Label=A TimeoutDelay=1 MPIProcs=1
#@ s*: Labels=B  TimeoutDelay=2
#@ s*: Label=C
#@ 1: TimeoutDelay=3 MPIProcs=3
#@ s1:MPIProcs=4 ExecArgs='-a b=c' InputFile=''
#@ s2-3: [method:SQP]
#@ s1: [goal:Local]
#@ A remark: Label=D
`);
  expect(subtestOptions(parsed, "s", 0)).toEqual({ Label: "B,C", TimeoutDelay: "2", MPIProcs: "1" });
  expect(subtestOptions(parsed, "p", 1)).toEqual({ Label: "A", TimeoutDelay: "3", MPIProcs: "3" });
  expect(subtestOptions(parsed, "s", 1)).toMatchObject({ MPIProcs: "4", ExecArgs: "-a b=c", InputFile: "" });
});

test.each([
  ["\n#@ s0: Lable=A\n", 'a.in:2: unknown key "Lable"; did you mean "Label"?'],
  ["#@ *: Restart=yes\n", "a.in:1: Restart=yes: expected Restart= and read, write or none"],
  ["#@ *: ExecArgs=-a\n", "a.in:1: ExecArgs=-a: expected ExecArgs= and text in single quotes"],
  ["x #s99999999\n", "a.in:1: #s99999999 is past the limit of 10000 subtests"],
])("%j is refused", (text, message) => {
  expect(() => header(text)).toThrow(message);
});

const INPUT = `#@ s*: Label=FastTest
# A remark
  graphics  #s0


a  #s0,#s10
#b  #s1,#p0
c #s0,#s1`;

test("a subtest switches the lines that it marks, and no others", () => {
  const inputs = subtests(INPUT).map(runnableInput);
  expect(inputs[0]).toBe("# A remark\n# graphics\n\n\na  #s0,#s10\n#b  #s1,#p0\nc #s0,#s1");
  expect(inputs[1]).toBe("# A remark\n# graphics\n\n\n#a  #s0,#s10\nb  #s1,#p0\nc #s0,#s1");
  expect(subtests(INPUT, "p").map(runnableInput)).toEqual([
    "# A remark\n# graphics\n\n\n#a  #s0,#s10\nb  #s1,#p0\n#c #s0,#s1",
  ]);
});

test("a file without serial subtests is written as p0", () => {
  expect(subtests("a #p0\n#b #p1\n", "p").map(runnableInput)).toEqual(["a #p0\n#b #p1\n", "#a #p0\nb #p1\n"]);
});

test("an extracted input has no markers, remarks or runs of blank lines", () => {
  expect(subtests(`${INPUT}\n`).slice(0, 2).map(tidyInput)).toEqual(["  graphics\n\na\nc\n", "\nb\nc\n"]);
});

test("a file from Windows reads like a clean one", () => {
  const windows = subtests(`\uFEFF${INPUT.replaceAll("\n", "\r\n")}`);
  expect(windows.map(runnableInput)).toEqual(subtests(INPUT).map(runnableInput));
  expect(windows[0].options).toEqual({ Label: "FastTest" });
});
