// The commands that work on results, with an array file as the output.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { viewOutputs } from "../../../harness/analyse/view/view.ts";
import { npz as archive, npy } from "../../support/arrays.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { judged } from "../../support/review.ts";

const field = (noise = 0) =>
  Float64Array.from({ length: 200 }, (_, at) => (300 + at) * (1 + noise * Math.sin(at)));
const npz = (variables) =>
  archive(Object.fromEntries(Object.entries(variables).map(([name, values]) => [name, npy(values)])));

/** Its engine copies the project's file `next`. */
async function projectWith(first, header = "", output = {}) {
  const project = suiteInProcess(
    { "a.in": `${header}\ncp "$1/next" out\n`, next: first },
    { engine: { command: ["sh", "{input}", "{project}"] }, outputs: [{ name: "out", ...output }] },
  );
  await project.update();
  const verdictOn = async (next) => {
    project.write({ next });
    return (await project.run()).cases[0].verdict;
  };
  return { ...project, verdictOn };
}

test("accept --within goes by the values, and a new NaN needs --force", async () => {
  const project = await projectWith(npz({ T: field() }));
  expect(await project.verdictOn(npz({ T: field().with(7, NaN) }))).toBe("diff");
  expect((await project.accept()).text).toContain("NaN in place of 307.0 at T[7]");
  const next = npz({ T: field(1e-7) });
  expect(await project.verdictOn(next)).toBe("diff");
  expect((await project.accept([], { within: 1e-8 })).text).toContain("it needs --within 1");
  expect((await project.accept([], { within: 1e-6, minimal: true })).code).toBe(0);
  expect(readFileSync(project.path("baselines/a.base.files/out")).equals(next)).toBe(true);
});

test("accept --within does not cover a norm above its limit", async () => {
  const project = await projectWith(npz({ T: field() }), "#@ rule variable=T l2=1e-9");
  expect(await project.verdictOn(npz({ T: field(1e-7) }))).toBe("diff");
  expect((await project.accept([], { within: 1e-3 })).text).toContain("the L2 error of T is above its limit");
});

test("a first baseline that cannot be decoded needs --force, and audit names it", async () => {
  const project = await projectWith(npz({ T: field() }).subarray(0, 200));
  expect((await project.run()).cases[0].verdict).toBe("new");
  expect((await project.accept()).text).toContain("out cannot be decoded, so only its very bytes would pass");
  expect((await project.accept([], { force: true })).code).toBe(0);
  expect(project.runWith({}, "audit").stdout).toContain("only the very bytes of out can pass");
});

test("diff leaves out of --ignore-variable what follows a !", () => {
  const project = suiteInProcess({ a: npz({ t1: field(), t2: field(), T: field() }) });
  project.write({ b: npz({ t1: field(1), t2: field(1), T: field() }) });
  const { stdout } = project.runWith({}, "diff", "a", "b", "--ignore-variable", "t*,!t2");
  expect(stdout).toContain("1 variable changed; 199 of 400 values differ");
});

test("no filter touches a raw dump that looks like text", async () => {
  const project = await projectWith("x1\n", '#@ filter drop="^x"', { format: "raw", dtype: "u1" });
  expect(await project.verdictOn("x2\n")).toBe("diff");
});

test("calibrate proposes a rule for the noisy variable, but not in place of a norm that holds", async () => {
  const output = (noise) => npz({ T: field(noise), p: field(noise), a: field(), b: field(), c: field() });
  const project = await projectWith(output(0), "#@ rule variable=p l2=1e-7");
  project.write({ next: output(1e-7) });
  const { stdout } = project.runWith({}, "calibrate", "--runs", "1", "--trust-baseline");
  expect(stdout.match(/#@ .*/g)).toEqual([expect.stringMatching(/^#@ rule .*variable=T rel=\de-6$/)]);
});

test("audit counts each value, and takes those under outliers as unguarded", async () => {
  const rules = "#@ rule variable=T abs=3.495\n#@ rule variable=p outliers=0.01";
  const project = await projectWith(npz({ T: field(), p: field(), q: field() }), rules);
  const { stdout } = project.runWith({}, "audit");
  expect(stdout).toContain("50 values could change by 1% under rule variable=T");
  expect(stdout).toContain("350 of 600 values");
});

test("review has a row for each variable", async () => {
  const { result, sides } = await judged(
    npz({ T: field(), p: field() }),
    npz({ T: field().with(7, 1), q: field() }),
  );
  const [{ rows }] = await viewOutputs(result, async () => [sides], { differences: 20, context: 3 });
  expect(rows.map(({ notes }) => notes[0])).toEqual([
    expect.stringMatching(/^T: 1 of 200 values differs; worst: rel error 0.9967 at T\[7\]/),
    "p removed: float64[200]",
    "q added: float64[200]",
  ]);
});
