import { expect, test } from "vitest";
import { parseHeader } from "../../../../harness/kinds/input/header.ts";
import { checkMarkers } from "../../../../harness/kinds/input/marker-slips.ts";

function read(text, comment = "#") {
  const warnings = [];
  const { layer } = parseHeader(text.split("\n"), comment, "a.in", (fault) => warnings.push(fault));
  return { layer, warnings };
}

test.each([
  [String.raw`mustNotMatch=\*{3,}`, { mustNotMatch: [String.raw`\*{3,}`] }],
  [
    String.raw`mustNotMatch=NaN,[,;]x,(a,b),c\,d`,
    { mustNotMatch: ["NaN", "[,;]x", "(a,b)", String.raw`c\,d`] },
  ],
  [String.raw`mustNotMatch=\(,[(],b`, { mustNotMatch: [String.raw`\(`, "[(]", "b"] }],
  [`mustMatch="a, b",c`, { mustMatch: ["a, b", "c"] }],
  ["mustMatch=converged,done", { mustMatch: ["converged", "done"] }],
  ["outputs=stdout,*.{csv,dat}", { outputs: ["stdout", "*.{csv,dat}"] }],
  ["filter keep=Energy, total", { filters: [{ keep: "Energy, total" }] }],
  ["args=-x,rel=3", { args: ["-x", "rel=3"] }],
  ["matrix skip=0 files=(a,b)", { matrix: { skip: ["0"], files: ["(a", "b)"] } }],
  ["mayfail=False xfail=0 skip=no", { mayfail: false, xfail: false, skip: false }],
  ['xfail="no licence"', { xfail: "no licence" }],
])("#@ %s is read as it is meant", (text, layer) => {
  expect(read(`#@ ${text}`)).toEqual({ layer, warnings: [] });
});

test.each(["#@rel=0", "#@s1: xfail", "#@rule lines=x abs=1", "#@skip"])(
  "%s is refused below the input",
  (line) => {
    expect(() => read(`x 1\n${line}`)).toThrow("a.in:2: settings must stand above");
  },
);

test.each([
  "# @ rel=0",
  "# @rel=0",
  "##@ rel=0",
  "# #@ rel=0",
  "@# rel=0",
  "@ rel=0",
  "//@ rel=0",
  "# rel=0",
  "# @ s1: xfail",
  "x 1 #@ rel=0",
  "x 1\n# @ rule lines=x abs=1",
  "x 1\n#@timout=3",
  "#@ rel=1e-12\n#@ rel=1e-3",
  "#@ tags=fast, rel=0",
  "#@ rule lines=a, rel=0 abs=1",
  "#@ mustMatch=Converged, ok",
  "#@ mustMatch=1,000",
])("%j gets a warning", (text) => {
  expect(read(text).warnings).toHaveLength(1);
});

test.each([
  "# @author Ada",
  "# mail ada@output.example",
  "# was rel=0",
  "# format=fancy",
  "# output is in metres",
  "x 1\n# timeout=3",
  "x 1\n#@@@@@@",
  "x 1\n@output\n@skip\n@timeout=3",
  "#@ rel=1e-6\n#@ abs=1e-9 rel=1e-6",
  "#@ rel=1e-9\n# begin basecheck calibrate\n#@ rel=1e-6\n# end basecheck calibrate",
])("%j gets none", (text) => {
  expect(read(text).warnings).toEqual([]);
});

function markerWarnings(line, subtests) {
  const lines = [];
  checkMarkers(["x 1\n", `${line}\r\n`], "#", subtests, "a.in", (_, place) => lines.push(place.line));
  return lines;
}

test.each([
  "#s1,#S2",
  "#s1,",
  "#s1,#other",
  "#s1#s2",
  "#s1;#s2",
  "#s1 # tighter",
  "#S1",
  "# s1",
  "#s1 s2",
  "#s1-s3",
  "#Fine",
  "#fnie",
  "#fine,",
  "#s1,#other,#s2",
  "#other,#s1",
])("the marker %s gets a warning", (marker) => {
  expect(markerWarnings(`# tolerance 1e-10 ${marker}`, ["s0", "s1", "s2", "fine"])).toEqual([2]);
});

test.each(["x #s1,#s2", "x #s1 #fine", "x #s1,s2", "x # as in s1", "#s1 = 3", "x #metres", "x # note #s1"])(
  "%s gets none",
  (line) => {
    expect(markerWarnings(line, ["s0", "s1", "s2", "fine"])).toEqual([]);
  },
);
