import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../../engine/index.ts";
import { Cache } from "../../../engine/interfaces/history/cache.ts";
import { driver, input, PATIENCE, SIM, studyProject } from "./support.ts";

describe("the cache", () => {
  test("finds exactly the points that it was given", () => {
    const asked = { activeSet: [1], derivativeVariables: [] };
    const coordinate = fc.oneof(fc.integer({ min: 0, max: 20 }), fc.double());
    const agreesWithMap = (points) => {
      const [cache, rows] = [new Cache(2, 1), new Map()];
      for (const point of points) {
        const key = point.map((value) => (Object.is(value, -0) ? "-0" : value)).join();
        expect(cache.find(point, asked)).toBe(rows.get(key) ?? -1);
        if (!rows.has(key)) rows.set(key, cache.reserve(point, asked));
      }
    };
    const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 600, maxLength: 900 });
    fc.assert(fc.property(points, agreesWithMap), { seed: 1, numRuns: 5 });
  });

  test("answers only what it was asked before, or less", () => {
    const cache = new Cache(2, 2);
    cache.reserve([1, 2], { activeSet: [3, 1], derivativeVariables: [0] });
    const has = (activeSet, derivativeVariables) =>
      cache.find([1, 2], { activeSet, derivativeVariables }) === 0;
    expect([has([2, 0], [0]), has([1, 1], [1]), has([1, 2], [0]), has([2, 0], [1])]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test.each(["", "asynchronous"])("duplicates are counted and not run %s", async (mode) => {
    const { study, calls } = studyProject();
    const { result, evaluations } = await study(`${SIM} ${mode}`, { points: "1 2 1 1 2" });
    expect([...result.values]).toEqual([1, 2, 1, 1, 2]);
    expect([evaluations[0].duplicates, calls().length]).toEqual([3, 2]);
  });

  test("sub-studies that run at once wait for each other's evaluations", async () => {
    const seen = [];
    const f = async ([x]) => {
      seen.push(x);
      await new Promise((resolve) => setImmediate(resolve));
      return (x - 1) ** 2;
    };
    const text = (
      servers,
    ) => `method multi_start method_name 'mesh_adaptive_search' starting_points 3 3 3 iterator_servers ${servers}
      variables continuous_design 1 lower_bounds 0 upper_bounds 4
      responses objective_functions 1 no_gradients no_hessians
      interface analysis_drivers 'f' direct`;
    const together = await runStudy(text(3), { functions: { f } });
    expect(new Set(seen).size).toBe(seen.length);
    const inTurn = await runStudy(text(1), { functions: { f } });
    expect([together.result, together.evaluations]).toEqual([inTurn.result, inTurn.evaluations]);
  });
});

describe("restart", () => {
  const AGAIN = { readRestart: "basecheck.rst" };

  test("a killed study goes on, and repeats only the evaluation that was running", async () => {
    const project = studyProject({
      sim: driver('[ $x = 2 ] && [ ! -e go ] && { await go; exit; }; echo $x > "$2"'),
      "s.in": input(`${SIM} asynchronous evaluation_concurrency 2`, { points: "1 2 3 4" }),
    });
    const { child, ended } = project.start("study", "s.in", "--read-restart");
    await expect
      .poll(() => project.exists("basecheck.rst") && project.read("basecheck.rst"), PATIENCE)
      .toContain('"evaluation":4');
    await expect.poll(project.calls, PATIENCE).toHaveLength(4);
    child.kill("SIGKILL");
    project.write({ go: "" });
    await ended;
    expect(project.run("study", "s.in", "--read-restart").stdout).toContain("4 total (1 new, 3 duplicate)");
    expect(project.calls().slice(4)).toEqual([2]);
  });

  test("a file cut at any byte gives back its whole records", async () => {
    const { study, read, write } = studyProject({});
    const run = (options) =>
      study("analysis_drivers 'f' direct", { functions: { f: ([x]) => x / 7 }, points: "1 2", ...options });
    await run({ writeRestart: "whole" });
    const whole = read("whole");
    for (let end = whole.indexOf("\n"); end <= whole.length; end++) {
      write({ "basecheck.rst": whole.slice(0, end) });
      const { result, evaluations } = await run(AGAIN);
      expect(evaluations[0].duplicates).toBe(whole.slice(0, end).match(/"evaluation".*\}/g)?.length ?? 0);
      expect([[...result.values], read("basecheck.rst")]).toEqual([[1 / 7, 2 / 7], whole]);
    }
  });

  test("version 1 is read as specified", async () => {
    const { study, write, calls } = studyProject();
    write({
      v1: `{"format":"basecheck-restart","version":1,"seed":5}
{"define":1,"id":null,"direct":false,"drivers":["sim"],"components":[],"inputFilter":null,"outputFilter":null,"variables":["x"],"responses":["response_fn_1"]}
{"interface":1,"evaluation":9,"point":[1],"values":["-Infinity"],"by":[0],"gradients":[["-0"]]}
{"interface":1,"evaluation":2,"point":[2],"values":[0.1],"by":[0],"gradients":[["NaN"]]}
`.replaceAll("\n", "\r\n"),
    });
    for (const readRestart of ["v1", "basecheck.rst"]) {
      const { result } = await study(SIM, { readRestart, points: "1 2", responses: "1 analytic_gradients" });
      expect([...result.values, ...result.gradients]).toEqual([-Infinity, 0.1, -0, Number.NaN]);
    }
    expect(calls()).toEqual([]);
  });

  test("a study without a seed asks for the same points again", async () => {
    const { study, calls } = studyProject();
    const first = await study(SIM, { method: "sampling samples 4" });
    expect((await study(SIM, { method: "sampling samples 4", ...AGAIN })).result).toEqual(first.result);
    expect(calls()).toHaveLength(4);
  });

  test("results of another driver are not taken, and not lost", async () => {
    const { study, calls } = studyProject({ sim: driver(), other: driver() });
    await study(SIM);
    expect((await study("analysis_drivers 'other' fork", AGAIN)).notices.join()).toContain(
      "has no evaluations of an interface",
    );
    await study(SIM, AGAIN);
    expect(calls()).toHaveLength(6);
  });

  test("without the cache, each replicate gets its own result back", async () => {
    const { values, calls } = studyProject({ sim: driver('echo $id > "$2"') });
    const block = `${SIM} deactivate evaluation_cache`;
    await values(block, { points: "5 5" });
    expect(await values(block, { points: "5 5 5", ...AGAIN })).toEqual([1, 2, 3]);
    expect(calls()).toHaveLength(3);
  });

  test.each([
    [{}, 0],
    [{ ...AGAIN, stopRestart: 2 }, 2],
  ])("with %j, the file that is replaced is kept", async (options, duplicates) => {
    const { study, read } = studyProject();
    await study(SIM);
    const old = read("basecheck.rst");
    expect((await study(SIM, options)).evaluations[0].duplicates).toBe(duplicates);
    expect(read("basecheck.rst.old")).toBe(old);
  });

  test("nothing is written for direct functions, or when it is turned off", async () => {
    const { study, exists } = studyProject();
    await study("analysis_drivers 'text_book' direct");
    await study(`${SIM} deactivate restart_file`);
    expect(exists("basecheck.rst")).toBe(false);
  });

  test.each([
    [{ readRestart: "none" }, 'cannot read the restart file "none": no such file'],
    [{ readRestart: "notes" }, "notes:1:1: this is not a basecheck restart file"],
    [{ readRestart: "v2" }, "format version 2 needs a newer basecheck"],
    [{ readRestart: "damaged" }, "damaged:2:1: this record is damaged"],
    [{ writeRestart: "notes" }, "it exists, and is not a basecheck restart file"],
    [{ stopRestart: 1 }, "--stop-restart needs --read-restart"],
  ])("%j is refused before anything runs", async (options, message) => {
    const header = (version) => `{"format":"basecheck-restart","version":${version}}\n`;
    const { study, read, calls } = studyProject({
      sim: driver(),
      notes: "mine",
      v2: header(2),
      damaged: `${header(1)}{"inter\n`,
    });
    await expect(study(SIM, options)).rejects.toThrow(message);
    expect([read("notes"), calls()]).toEqual(["mine", []]);
  });
});
