// Needs g++, Debian's catch2, doctest-dev and libgtest-dev, and Catch2 3 in CATCH2_PREFIX.
import { execFile, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runIn } from "../../support/in-process.ts";
import { newProject } from "../../support/project.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");
const PREFIX = process.env.CATCH2_PREFIX;
const CATCH2_3 = [`-I${PREFIX}/include`, `-L${PREFIX}/lib`, `-Wl,-rpath,${PREFIX}/lib`];
const PROGRAMS = {
  "Catch2 2": { kind: "catch2", flags: ["-lCatch2WithMain"] },
  "Catch2 3": { kind: "catch2", flags: ["-DVERSION_3", ...CATCH2_3, "-lCatch2Main", "-lCatch2"] },
  doctest: { kind: "doctest", flags: [] },
  GoogleTest: { kind: "gtest", flags: ["-lgtest_main", "-lgtest", "-pthread"] },
};
const built = mkdtempSync(join(tmpdir(), "basecheck-frameworks-"));

beforeAll(async () => {
  if (!PREFIX) throw new Error("CATCH2_PREFIX must name the folder in which Catch2 3 is installed");
  const compile = ([name, { kind, flags }]) =>
    promisify(execFile)("g++", ["-std=c++17", `${kind}.cpp`, ...flags, "-o", join(built, name)], {
      cwd: FIXTURES,
    });
  await Promise.all(Object.entries(PROGRAMS).map(compile));
});
afterAll(() => rmSync(built, { recursive: true }));

function projectOf(name, settings = {}) {
  const project = newProject();
  const env = { TRACE: project.path("trace"), ...settings.env };
  const suite = { name: "unit", kind: PROGRAMS[name].kind, root: "build", include: "unit", timeout: 2 };
  project.write({ "basecheck.config.json": { suites: [{ ...suite, ...settings, env }] }, trace: "" });
  cpSync(FIXTURES, project.root, { recursive: true });
  cpSync(join(built, name), project.path("build/unit"));
  const run = async (select = {}, options = {}) => {
    project.write({ trace: "" });
    const { cases, faults } = await runIn(project, { jobs: 1, select, ...options });
    expect(faults).toEqual([]);
    return Object.fromEntries(cases.map((result) => [result.name, result]));
  };
  const verdicts = async (...args) =>
    Object.fromEntries(Object.values(await run(...args)).map(({ name, verdict }) => [name, verdict]));
  /** What ran last time, as pairs of a process id and a name. */
  const trace = () => [...project.read("trace").matchAll(/^(\d+) (.*)$/gm)].map(([, ...pair]) => pair);
  return { ...project, run, verdicts, trace, ran: () => trace().map(([, name]) => name) };
}

const WITH_SECTIONS = {
  fails: "fail",
  rounds: "fail",
  throws: "fail",
  exits: "crash",
  "after the exit": "pass",
  "crashes/fine": "pass",
  "crashes/bad": "crash",
  "is killed": "crash",
  hangs: "timeout",
  "sections/a/x": "pass",
  "sections/a/y": "fail",
  "sections/b": "pass",
  "stops before its sections": "fail",
  "fails before its sections": "fail",
  "fails before its sections/a": "pass",
  "should fail/holds": "pass",
  "should fail/not": "xfail",
  "should fail and passes": "xpass",
  "may fail": "xfail",
  'odd: a, b [c] {id} "d" \\e': "pass",
  "~odd": "pass",
  "-odd": "pass",
  "#odd é <&>": "pass",
  "odd*": "pass",
  "odd twin": "pass",
  "odd TWIN": "fail",
};
const CATCH2 = {
  ...WITH_SECTIONS,
  passes: "pass",
  "generates/small": "fail",
  "exclude:odd": "pass",
  "*odd": "pass",
  "odd with a name so long that a listing for people has to wrap it, and/or-break_it_in_a_word_that_is_too_long_for_any_line_of_eighty_columns_at_all_really  twice":
    "pass",
};
const VERDICTS = {
  "Catch2 2": CATCH2,
  "Catch2 3": { ...CATCH2, skips: "skip" },
  doctest: {
    ...WITH_SECTIONS,
    "[fast] passes": "pass",
    skips: "skip",
    "fails twice": "fail",
    "stops midway/first": "pass",
    "stops midway/second": "fail",
    "follows/bad": "fail",
    "follows/fine": "pass",
    "only warns": "pass",
    "is too slow": "fail",
    "same (one)": "pass",
    "same (two)": "fail",
    "same (two) (2)": "pass",
  },
  GoogleTest: {
    "Plain.Passes": "pass",
    "Plain.Fails": "fail",
    "Plain.Rounds": "fail",
    "Plain.Throws": "fail",
    "Plain.Exits": "crash",
    "Plain.AfterTheExit": "pass",
    "Plain.Crashes": "crash",
    "Plain.Hangs": "timeout",
    "Plain.Skips": "skip",
    "Plain.DISABLED_Old": "skip",
    "Plain.twin": "pass",
    "Plain.TWIN": "fail",
    "PlainDeathTest.Dies": "pass",
    "Few/Sizes.AreSmall/0": "pass",
    "Few/Sizes.AreSmall/1": "fail",
    "BadStart.Runs": "fail",
    "BadEnd.Runs": "fail",
  },
};

describe.each(Object.keys(PROGRAMS))("%s", (name) => {
  const { kind } = PROGRAMS[name];
  const named = (word) => (kind === "gtest" ? `Plain.${word[0].toUpperCase()}${word.slice(1)}` : word);

  test.each([undefined, "process"])("each case gets its verdict, with --isolate %s", async (isolate) => {
    expect(await projectOf(name).verdicts({}, { isolate })).toEqual(VERDICTS[name]);
  });

  test("a failure shows its values and context at its line, and the program's own command repeats it", async () => {
    const project = projectOf(name);
    const [result] = Object.values(await project.run({ names: [`unit#${named("fails")}`] }));
    expect(project.read(result.file).split("\n")[result.line - 1]).toContain("cells + 1");
    expect(result.notes.join("\n")).toMatch(/cells \+ 1.*41.*42.*40 cells/s);
    const again = spawnSync("sh", ["-c", result.programCommand], { cwd: project.root, encoding: "utf8" });
    expect([again.status === 0, again.signal, again.stdout]).toEqual([
      false,
      null,
      expect.stringContaining("40 cells"),
    ]);
  });

  test("values that differ are printed so, or are said to", async () => {
    const [{ notes }] = Object.values(await projectOf(name).run({ names: [`unit#${named("rounds")}`] }));
    expect(notes.join("\n")).toContain(
      name === "Catch2 3" ? "0.30000000000000004" : "digits that are not printed",
    );
  });

  test("every case can be selected by its id, and no other runs with it", async () => {
    const project = projectOf(name);
    for (const [own, verdict] of Object.entries(VERDICTS[name]).filter(([own]) =>
      /odd|twin|same/i.test(own),
    )) {
      expect(await project.verdicts({ names: [`unit#${own}`] })).toEqual({ [own]: verdict });
      // Catch2 2 has no way to keep a name apart from the same in other letter case.
      const strangers = project.ran().filter((ran) => !own.endsWith(ran));
      if (name !== "Catch2 2" || !/twin/i.test(own)) expect(strangers).toEqual([]);
    }
  });

  test("cases share a process unless they are isolated", async () => {
    const project = projectOf(name);
    const processes = async (options) => {
      await project.run(
        { regex: ["#(Plain.|.fast. )?(passes|Passes|after the exit|AfterTheExit)$"] },
        options,
      );
      return [project.trace().length, new Set(project.trace().map(([id]) => id)).size];
    };
    expect(await processes({})).toEqual([2, 1]);
    expect(await processes({ isolate: "process" })).toEqual([2, 2]);
  });

  test.runIf(kind !== "gtest")("an id or -c reaches a section, and Catch2 runs no other", async () => {
    const project = projectOf(name);
    expect(await project.verdicts({ names: ["unit#sections/a/x"] })).toEqual({ "sections/a/x": "pass" });
    if (kind === "catch2") expect(project.ran()).toEqual(["a/x"]);
    expect(await project.verdicts({ names: ["unit#sections/a"] })).toEqual({
      "sections/a/x": "pass",
      "sections/a/y": "fail",
    });
    const within = (...sections) => project.verdicts({ regex: ["sections$"], sections });
    const stopped = { "stops before its sections": "fail" };
    expect(await within("b")).toEqual({ "sections/b": "pass", ...stopped });
    expect(await within("Y")).toEqual({ "sections/a/y": "fail", ...stopped });
    expect(await within("a", "x*")).toEqual({ "sections/a/x": "pass", ...stopped });
  });

  test.runIf(kind !== "gtest")("tags select", async () => {
    expect(Object.values(await projectOf(name).verdicts({ tags: ["fast"] }))).toEqual(["pass"]);
  });

  test.runIf(kind === "catch2")("a hidden case runs when it is asked for", async () => {
    const project = projectOf(name);
    expect(await project.verdicts({ names: ["[slow]"] })).toEqual({ hidden: "pass" });
    expect(await project.verdicts({ names: ["[two words]"] })).toEqual({ passes: "pass" });
  });

  test("a program of another framework is refused", async () => {
    const other = kind === "gtest" ? "doctest" : "gtest";
    const run = projectOf(name, {
      kind: other,
      env: {},
      args: kind === "gtest" ? ["--help"] : ["--version"],
    }).run();
    await expect(run).rejects.toThrow("did not list its tests");
  });
});

test("a doctest subcase that ends its test is reported when a selected one may come after it", async () => {
  const project = projectOf("doctest");
  const [first, second] = [{ "stops midway/first": "pass" }, { "stops midway/second": "fail" }];
  expect(await project.verdicts({ names: ["unit#stops midway/first"] })).toEqual(first);
  expect(await project.verdicts({ names: ["unit#stops midway/last"] })).toEqual(second);
  expect((await runIn(project, { select: { names: ["unit#stops midway/last"] } })).exitCode).toBe(1);
  expect(await project.verdicts({ regex: ["midway"], sections: ["*st"] })).toEqual({ ...first, ...second });
});

test("doctest's own command for a subcase ends, though another subcase follows", async () => {
  const project = projectOf("doctest");
  const { programCommand } = (await project.run({ regex: ["#follows"] }))["follows/bad"];
  const again = spawnSync("sh", ["-c", `exec env ${programCommand}`], { cwd: project.root, timeout: 10_000 });
  expect(again.status).toBe(1);
});

test("GoogleTest's tests do not pass when its environment skips them all", async () => {
  const results = await projectOf("GoogleTest", { env: { NO_CLUSTER: "1" } }).run({
    regex: ["Fails|Passes"],
  });
  const skip = { verdict: "skip", message: "no cluster" };
  expect(results).toMatchObject({ "Plain.Fails": skip, "Plain.Passes": skip });
});

test("GoogleTest's variables do not leave tests out", async () => {
  const env = { GTEST_FAIL_FAST: "1", GTEST_TOTAL_SHARDS: "2", GTEST_SHARD_INDEX: "1", GTEST_FILTER: "none" };
  expect(await projectOf("GoogleTest", { env }).verdicts({ regex: ["Fails|AfterTheExit"] })).toEqual({
    "Plain.Fails": "fail",
    "Plain.AfterTheExit": "pass",
  });
});
