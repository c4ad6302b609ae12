import { readdirSync, symlinkSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { checkStudy } from "../../../engine/index.ts";
import { splitWords } from "../../../engine/interfaces/process/command.ts";
import { driver, input, NAMED, PATIENCE, SIM, studyProject } from "./support.ts";

afterEach(() => vi.unstubAllEnvs());

// A variable that no shell could assign makes the engine start each driver itself.
describe.each([
  ["from a shell", "PLAIN"],
  ["directly", "BASH_FUNC_module%%"],
])("drivers started %s", (_, variable) => {
  test("get their arguments and environment as text, and no input", async () => {
    vi.stubEnv(variable, "kept");
    const script = `const { argv, env } = process, fs = require("fs");
      fs.writeFileSync("seen", JSON.stringify([argv.slice(2), env["${variable}"], fs.readFileSync(0, "utf8")]));
      fs.writeFileSync(env.DAKOTA_RESULTS_FILE, "1");`;
    const { study, read } = studyProject({ "sim.cjs": script });
    await study(`analysis_drivers 'node sim.cjs "a  b" $HOME ; * <{PARAMETERS}> $DAKOTA_RESULTS_FILE' fork verbatim
      parameters_file "it's $p" results_file 'r r'`);
    expect(JSON.parse(read("seen"))).toEqual([["a  b", "$HOME", ";", "*", "<it's $p>", "r r"], "kept", ""]);
  });

  test("are not believed after a signal", async () => {
    vi.stubEnv(variable, "kept");
    const { study } = studyProject({ sim: driver('echo 1 > "$2"; kill -TERM $$') });
    await expect(study(NAMED)).rejects.toThrow('evaluation 1: "sim" was ended by SIGTERM');
  });

  test("end with the study, and so do their children", async () => {
    vi.stubEnv(variable, "kept");
    const { study, exists } = studyProject({
      sim: driver(
        `sh -c 'trap "touch stopped; exit" TERM; touch ready; while sleep 0.01; do :; done; touch stopped'; :`,
      ),
    });
    const stop = new AbortController();
    const running = study(SIM, { signal: stop.signal });
    await expect.poll(() => exists("ready"), PATIENCE).toBe(true);
    stop.abort(new Error("enough"));
    await expect(running).rejects.toThrow("enough");
    await expect.poll(() => exists("stopped"), PATIENCE).toBe(true);
  });
});

test("driver strings are split like Dakota's", () => {
  expect(splitWords(String.raw` a  "b 'c'" d\ e "" f"g h"i C:\x `)).toEqual([
    "a",
    "b 'c'",
    "d e",
    "",
    "fg hi",
    "C:\\x",
  ]);
});

test("a driver is looked for in the work directory, the study's folder and PATH, in that order", async () => {
  const says = (value) => `#!/bin/sh\necho ${value} > "$2"`;
  const { values, remove, path } = studyProject({ "t/sim": says(1), sim: says(2), "bin/sim": says(3) });
  vi.stubEnv("PATH", `${path("bin")}:${process.env.PATH}`);
  const first = async (block) => (await values(block))[0];
  expect(await first(`${SIM} work_directory link_files 't/*'`)).toBe(1);
  expect(await first(`${SIM} work_directory`)).toBe(2);
  expect(await first("analysis_drivers 't/sim' fork work_directory named 'a/b'")).toBe(1);
  remove("sim");
  expect(await first(`${SIM} work_directory`)).toBe(3);
});

describe("results", () => {
  test.each([
    [":", '"sim" wrote no results file "r"; expected 1 value'],
    ["exit 3", 'expected 1 value ("sim" exited with code 3)'],
    [": > r", 'evaluation 1: r:1: expected the value of "response_fn_1", but the results end here'],
    ["echo 1 > r; exit 255", '"sim" exited with code 255'],
    ["mkdir r", "cannot read r: illegal operation on a directory"],
  ])("after `%s`, even recover stops", async (body, message) => {
    await expect(
      studyProject({ sim: driver(body) }).study(`${NAMED} failure_capture recover 0`),
    ).rejects.toThrow(message);
  });

  test("an old file counts only under allow_existing_results", async () => {
    const { study, values, write } = studyProject({ sim: driver(":"), r: "7" });
    await expect(study(NAMED, { points: "1" })).rejects.toThrow("wrote no results file");
    write({ r: "7" });
    expect(await values(`${NAMED} allow_existing_results`, { points: "1" })).toEqual([7]);
  });

  test("may be UTF-16 with CRLF", async () => {
    const { values } = studyProject({
      sim: driver('cp answer "$2"'),
      answer: Buffer.from("\uFEFF2.5 f\r\n", "utf16le"),
    });
    expect(await values(SIM, { points: "1" })).toEqual([2.5]);
  });

  test("count despite an exit code, with a notice", async () => {
    const { notices } = await studyProject({ sim: driver('echo 1 > "$2"; exit 1') }).study(SIM);
    expect(notices).toEqual([expect.stringContaining('"sim" exited with code 1, and its results were used')]);
  });

  test("a retry starts without the results that failed, in the same folder", async () => {
    const sim = driver(
      '[ -e "$2" ] && exit; if [ -e tried ]; then echo $x; else touch tried; echo fail; fi > "$2"',
    );
    const { values, calls, exists } = studyProject({ sim });
    const block = `${NAMED} allow_existing_results work_directory named 'w' failure_capture retry 1`;
    expect(await values(block)).toEqual([1, 2, 3]);
    expect([calls(), exists("w")]).toEqual([[1, 1, 2, 2, 3, 3], false]);
  });

  test("nothing starts after a failure, whose files stay", async () => {
    const { study, calls, exists } = studyProject({ sim: driver('[ $x = 2 ] && x=fail; echo $x > "$2"') });
    await expect(study(`${NAMED} work_directory named 'w' directory_tag`)).rejects.toThrow(
      'evaluation 2: "sim" reported "fail" in "w.2/r"',
    );
    expect([calls(), exists("w.1"), exists("w.2/p")]).toEqual([[1, 2], false, true]);
  });
});

describe("files and folders", () => {
  test("temporary ones are all removed", async () => {
    const { study, path } = studyProject({ sim: driver(), "tmp/.keep": "" });
    vi.stubEnv("TMPDIR", path("tmp"));
    for (const more of ["", "asynchronous", "work_directory"]) await study(`${SIM} ${more}`);
    expect(readdirSync(path("tmp"))).toEqual([".keep"]);
  });

  test.each([
    "named 'old'",
    "named 'new/../old'",
    "named 'old' directory_tag",
    "named 'link'",
    "named '.' replace copy_files 'sim' 'old'",
    "named 'old' replace copy_files 't/sub'",
    "named 'w' link_files 'old'",
  ])("work_directory %s deletes nothing of the user's", async (settings) => {
    const kept = { "old/sub/kept": "1", "old.1/kept": "2", "t/sub/new": "3", sim: driver() };
    const { values, read, path } = studyProject(kept);
    symlinkSync("old", path("link"));
    expect(await values(`${SIM} work_directory ${settings}`)).toEqual([1, 2, 3]);
    expect(Object.keys(kept).map(read)).toEqual(Object.values(kept));
  });

  test("replace overwrites files, and refuses to put a link in a folder's place", async () => {
    const { study, read } = studyProject({ sim: driver(), "t/a": "new", "w/a": "old", "w/t/kept": "" });
    await study(`${SIM} work_directory named 'w' copy_files 't/?'`);
    expect(read("w/a")).toBe("old");
    await study(`${SIM} work_directory named 'w' copy_files 't/?' replace`);
    expect(read("w/a")).toBe("new");
    await expect(study(`${SIM} work_directory named 'w' link_files 't' replace`)).rejects.toThrow(
      "would delete the folder",
    );
  });

  test("templates are not written through their links", async () => {
    const { values, read } = studyProject({ sim: driver(), "t/p": "template", "t/r": "9" });
    expect(await values(`${NAMED} work_directory link_files 't/*'`)).toEqual([1, 2, 3]);
    expect([read("t/p"), read("t/r")]).toEqual(["template", "9"]);
  });

  test("checking writes nothing, and says what is missing", () => {
    const { root } = studyProject({});
    const notices = checkStudy(input(`${NAMED} work_directory named 'w' copy_files 'mesh*'`), { cwd: root });
    expect(notices.join()).toMatch(/"mesh\*" matches nothing.*there is no "sim"/);
    expect(readdirSync(root)).toEqual([]);
  });
});

describe("asynchronous", () => {
  test("results keep their order when evaluations end in reverse", async () => {
    const sim = driver('[ $x = 3 ] || await done$((x + 1)); echo $x > "$2"; touch done$x');
    expect(await studyProject({ sim }).values(`${NAMED} asynchronous evaluation_concurrency 3`)).toEqual([
      1, 2, 3,
    ]);
  });

  test("no more run at once than allowed", async () => {
    const sim = driver(
      'touch on$x; [ $x = 1 ] && await on2 && sleep 0.1; [ $x = 2 ] && await done1; echo on* | wc -w > "$2"; rm on$x; touch done$x',
    );
    expect(
      Math.max(
        ...(await studyProject({ sim }).values(`${SIM} asynchronous evaluation_concurrency 2`, {
          points: "1 2 3 4 5",
        })),
      ),
    ).toBe(2);
  });

  test("static scheduling never runs two evaluations of one lane together", async () => {
    const sim = driver(
      'mkdir lane$((id % 2)) || exit; [ $x = 1 ] && await done4; echo $x > "$2"; touch done$x; rmdir lane$((id % 2))',
    );
    const block = `${SIM} asynchronous evaluation_concurrency 2 local_evaluation_scheduling static`;
    expect(await studyProject({ sim }).values(block, { points: "1 2 3 4" })).toEqual([1, 2, 3, 4]);
  });

  test("the first failure is reported, not the quickest, and what finished is recorded", async () => {
    const sim = driver('[ $x = 3 ] || await done3; touch done$x; [ $x = 2 ] || x=fail; echo $x > "$2"');
    const { study, read } = studyProject({ sim });
    await expect(study(`${NAMED} asynchronous`)).rejects.toThrow("evaluation 1:");
    expect(read("basecheck.rst").match(/"evaluation":\d/g)).toEqual(['"evaluation":2']);
  });

  test("under system, results may come after the driver has exited", async () => {
    const sim = driver(
      '(while kill -0 $$; do sleep 0.01; done; sleep 0.1; echo $x > new$x; mv new$x "$2") 2>/dev/null &',
    );
    expect(await studyProject({ sim }).values("analysis_drivers 'sim' system asynchronous")).toEqual([
      1, 2, 3,
    ]);
    await expect(studyProject({}).study("analysis_drivers 'false' system asynchronous")).rejects.toThrow(
      "wrote no results file",
    );
  });

  test("analysis_concurrency runs the drivers of one evaluation together", async () => {
    const files = { a: driver('await b$x; echo $x > "$2"'), b: driver('touch b$x; echo 10 > "$2"') };
    const block =
      "analysis_drivers 'a' 'b' fork asynchronous evaluation_concurrency 1 analysis_concurrency 2";
    expect(await studyProject(files).values(block)).toEqual([11, 12, 13]);
  });

  test("direct functions run together too, and their errors can be captured", async () => {
    const waiting = [];
    const f = async ([x]) => {
      await new Promise((resolve) => waiting.push(resolve) === 3 && waiting.forEach((wake) => wake()));
      if (x === 2) throw new Error("diverged");
      return x;
    };
    const block = "analysis_drivers 'f' direct asynchronous failure_capture recover -1";
    expect(await studyProject({}).values(block, { functions: { f } })).toEqual([1, -1, 3]);
  });
});

test.each([
  [`${SIM} batch input_filter 'f'`, '"input_filter" cannot be used with "batch"'],
  [`${SIM} batch output_filter 'f'`, '"output_filter" cannot be used with "batch"'],
  [`${SIM} batch asynchronous`, '"asynchronous" cannot be used with "batch"'],
  [`${SIM} batch failure_capture retry 1`, '"retry" cannot be used with "batch"'],
  ["analysis_drivers 'a' 'b' fork batch", '1:32: "batch" allows only one driver, but there are 2'],
  ["analysis_drivers 'text_book' direct batch", '"batch" needs "fork" or "system"'],
  [`${SIM} failure_capture recover 1 2`, '"recover" needs 1 value'],
  [`${SIM} parameters_file 'a' results_file './a'`, "must differ"],
  [`${SIM} work_directory named ''`, "must not be empty"],
  [`analysis_drivers 'sim "a' fork`, 'its " is never closed'],
  ["analysis_drivers 'N=2 sim' fork", 'put "env" before the variables'],
])("%s is refused", (block, message) => expect(() => checkStudy(input(block))).toThrow(message));
