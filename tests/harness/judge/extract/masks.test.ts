import fc from "fast-check";
import { expect, test } from "vitest";
import { Masks } from "../../../../harness/judge/extract/masks.ts";
import { remasked } from "../../../../harness/judge/extract/old-masks.ts";
import { suite } from "../../../support/suite.ts";

/** In these lines, what must be masked stands between « and ». */
const plain = (line) => line.replace(/[«»]/g, "");

test.each([
  "elapsed «0.25»",
  "Elapsed time: «12.5 s», CPU = «1:02.3», energy 1.5",
  "elapsed «0.5» residual 1e-9",
  "step 3 wall time «3.1» energy 1.5",
  "Newton took 12 iterations and took «30 ms»",
  "wall: «3 s»",
  "Runtime: «1m 3.2s»",
  "Run time = «4» Seconds",
  "CPU time for 100 steps: «2.5 s»",
  "CPU time for step 3: «0.5»",
  "Elapsed time in assembly: «0.5 s»",
  "simulated 10.5 s, wall time «3 s»",
  "Job cpu time: «0 days  0 hours  1 minutes»",
  'wall_time=«0.5» "cpuTimeMs": «12»',
  "Loop time of «4.21» on 4 procs for 3000 steps with 1000 atoms",
  "Total wall time: «0:00:04»",
  "99.6% CPU use with 2 MPI tasks x 16 OpenMP threads",
  "fix 1 all wall/lj93 zlo 0.0 1.0 1.0 2.5",
  "     c_bands      :      «0.25s» CPU      «0.27s» WALL (       6 calls)",
  "     PWSCF        :   «1m18.61s» CPU   «1h 2m» WALL",
  "     total cpu time spent up to now is        «0.4 secs»",
  "     PWSCF        :     «1m 3.25s» CPU time,     «1m 4.02s» wall time",
  "     init_run     :     «0.52s» CPU",
  "ranks: 4 CPU",
  "CPU = .«52»",
  "Elapsed time.......«3.2 s»",
  "ExecutionTime = «22.2 s»  ClockTime = «23 s»",
  "Time = 0.11616s",
  "time step continuity errors : sum local = 2.49879e-08",
  "    min/max(wall) = 0.5 1.5",
  "Total CalculiX Time: «0.008776»",
  " actual total time=1.000000e+00",
  "Time (sec):           «8.558e+02»     «1.000»   «8.558e+02»",
  "Time (sec): 0.5",
  "3 TS dt 0.1 time 0.3",
  "  Total CPU        =       «0.03» [parent =   «0.023997», child =   «0.006003»]",
  "  Total wall clock =   «0.090703»",
  "real\t«0m0.102s»",
  "«0.00»user «0.01»system «0:00.10»elapsed 1%CPU (0avgtext+0avgdata 1792maxresident)k",
  "\tElapsed (wall clock) time (h:mm:ss or m:ss): «0:00.10»",
  "real 1.50",
  "Wall shear stress = 1.25",
  "max wall temperature: 350.2 K",
  "wall 0.5",
  "wall 0.5 m",
  "wall contact time 0.5 s",
  "Time to reach the wall: 3.1 s",
  "near-wall time scale 0.01 s",
  "wall time limit 3600 s",
  "wall velocity 3 m/s",
  "it took 12",
  "took 3 steps",
  "took 3.5 s of simulated time",
  "Elapsed simulated time: 10.0 s",
  "Simulated elapsed time: 10.0 s",
  "Elapsed simulation time 10 s",
  "elapsed time (physical) = 2.5",
  "Elapsed time: 40.5 fs",
  "elapsed time [years]: 12.5",
  "elapsed 12 generations",
  "elapsed steps: 100",
  "Running on CPU 3",
  "CPU cores: 8",
  "CPU 2.4 GHz",
  "runtime error 5",
  "CUDA runtime 12.2",
  '"runtime": "3.11.4"',
  '{"wall": {"time": 3.5}}',
  "t = 0.5 s elapsed «3.2 s»",
  "wall 0.5 min 0.1 max 0.9",
  "wall: 0.5 min: -0.1",
  "wall 3 s=0.2",
  "wall 2 m 3 m",
  "took «2 min», 5 steps",
  "took «2 min 30 s»",
  "took «1d 2h 3m»",
  "took «5» h",
  "took 5 h-refinements",
  "took 5 h = 0.1",
  "took 3 second-order steps",
  "took 3 second order steps",
  "wall 2.5 s^-1",
  "wall time «12» min 0.5 m",
  "elapsed:«0.5»:1.5",
  "walltime:«12»:75.5",
  "elapsed=«0.862»,energy=12.5",
  "<elapsed>«0.5»</elapsed><time>2.5</time>",
  "<cpu_time/><t>2.5 s</t>",
  '<run device="cpu" time="2.5" wall_time="«3»"/>',
  "device=cpu time=2.5",
  "patch = wall time = 0.5",
  "cpu_time=n/a t=2.5s",
  'level=info msg="wall time «3 s»"',
  "wall\ttime\t0.5",
  "cpu_time\t«0.5»\t1.5",
  "cpu_time\t\t1.5",
  "Elapsed:\t\t«1.5»",
  "| wall time | | 1.5 |",
  "Time (sec):           «8.558e+02»      «1.0»   «8.558e+02»",
])("timings in %j, whatever filters follow", (line) => {
  for (const later of [[], [{ hide: "dates" }, { hide: "paths" }], [{ mask: "pid \\d+" }]]) {
    const masks = new Masks([{ hide: "timings" }, ...later]);
    expect(masks.apply(plain(line))).toBe(line.replace(/«.*?»/g, "<time>"));
  }
});

test("a baseline in which only some clocks of a line are masked loses the others", () => {
  expect(new Masks([{ hide: "timings" }]).apply("PWSCF : 0.52s CPU <time> WALL")).toBe(
    "PWSCF : <time> CPU <time> WALL",
  );
});

test.each([
  "«2031-05-20 12:30:45»,12.5,1013.2",
  "«2031-05-20 12:30:45»,125,1013.2",
  "«2031-05-20 12:30:45»,125",
  "«2031-05-20 12:30:45»,125 kPa,INFO",
  "INFO,«2031-05-20 12:30:45»,125 kPa",
  "«2031-05-20T12:30:45.5Z»,125",
  "«2031-05-20 12:30:45,125» INFO energy 1.5",
  "«2031-05-20 12:30:45,125» - solver - energy 1.5",
  "[«2031-05-20 12:30:45,125»] energy 1.5",
  "INFO «2031-05-20 12:30:45,125» energy 1.5",
  "«2031-05-20T12:30:45,123456789+00:00»",
  "«2031-05-20T12:30:45-0500» «2031-05-20T12:30-10:00» «2031-05-20T12:30+0545».",
  "«2031-05-20 12:30:45»-1013.25",
  "«2031-05-20 12:30:45»-0500.5",
  "«2031-05-20 12:30:45»-1200",
  "«2031-05-20» 12:305",
  "run-«2031-05-20».log",
  "1000-10-105.5 1234-56-78 0.1234-10-12 1000-10-12.5",
  "«Thu Dec 24 23:42:05 CEST 2026» 1.5",
  "Thu Dec 24 23:42:05 2013.25",
  "Thu Dec 24 23:42:05 RPM 2000",
])("dates in %j", (line) => {
  expect(new Masks([{ hide: "dates" }]).apply(plain(line))).toBe(line.replace(/«.*?»/g, "<date>"));
});

test.each([
  "read «/opt/x/»mesh.dat",
  'dir="«/runs/Re=100/0.5/»U"',
  "«C:\\run\\»mesh.dat",
  '"«C:\\\\run\\\\»mesh.dat"',
  "file=«/a/»b.dat,ratio=3/4",
  "«/a/»b.dat:12/13",
  "(«/a/»b.dat)1.5/2.5",
  "min/avg/max = 0.5 /1.5/2.5",
  "range /-1.5e3/nan/2",
  "0.5 /nan/2.5",
  "0.5 /1.5s/2.5s",
  "a=1 /b=1.5/c=2.5",
  "DATA /x/1.5/2.5",
  "flux 3 /cm2/s",
  '<step n="1"/><energy>2.5</energy>',
  "<log>read «/a/»b.dat<e>2.5</e></log>",
  "«/tmp/<run>/<pid>/»b.dat",
  "file=«/a/»b.dat&ratio=3/4",
  "/probe/u=1.5m/s",
  "/a/run1:12.5/13",
  String.raw`"«C:\\run\\»b.dat\nenergy=1.5\n"`,
  String.raw`"E:\t1.5\t2.5"`,
])("paths in %j", (line) => {
  expect(new Masks([{ hide: "paths" }]).apply(plain(line))).toBe(line.replace(/«.*?»/g, "<path>/"));
});

test("a mask of the user's still finds a clock that it was written for", () => {
  const masks = new Masks([{ hide: "timings" }, { mask: "ExecutionTime = (\\S+)" }]);
  expect(masks.apply("ExecutionTime = 2.5 s  ClockTime = 3 s")).toBe(
    "ExecutionTime = <masked> s  ClockTime = <time>",
  );
});

test("masked text has no clock left, so a fresh baseline is read as it was written", () => {
  const word = fc.constantFrom(
    ..."wall time cpu elapsed took for s m : = , 3 0.5 1:02 /a/b/ 2026-01-01".split(" "),
  );
  const masks = new Masks([{ hide: "timings" }, { hide: "dates" }, { hide: "paths" }]);
  const property = fc.property(fc.array(word, { maxLength: 12, size: "max" }), (words) => {
    const masked = masks.apply(words.join(" "));
    expect(new Masks([{ hide: "timings" }]).apply(masked)).toBe(masked);
  });
  fc.assert(property, { seed: 9, numRuns: 1000 });
});

test("masked JSON is still JSON", () => {
  const filters = [
    { hide: "timings" },
    { hide: "paths" },
    { mask: '"pid": (\\d+)', as: "N" },
    { mask: '"n": (\\d+)', as: "0" },
  ];
  const line = JSON.stringify(
    { e: 1.5, elapsed: 0.25, note: 'a "N" took 3 s', pid: 7, n: 9, dir: "C:\\a\\b" },
    null,
    1,
  );
  expect(JSON.parse(new Masks(filters, true).apply(line.replaceAll("\n", "")))).toEqual({
    e: 1.5,
    elapsed: "<time>",
    note: 'a "N" took <time>',
    pid: "N",
    n: 0,
    dir: "<path>/b",
  });
});

test("baselines of earlier masks are read, and a mask that no longer applies is named", () => {
  const project = suite(
    {
      "stale.in": "echo 'Wall shear stress = 1.25'; echo 'wall time 3 s'; echo DEBUG 1",
      "stale.base": "Wall shear stress = <time>\nwall time <time>\n",
      "shown.in": "echo 'ClockTime = 1 s'",
      "shown.base": "ClockTime = 0 s\n",
      "json.in": `#@ format=json\necho '{"e": 1.5000000000001, "elapsed": 0.25}'`,
      "json.base": '{"e": 1.5, "elapsed": <time>}\n',
      "wrong.in": `#@ format=json\necho '{"e": 1.6, "elapsed": 0.25}'`,
      "wrong.base": '{"e": 1.5, "elapsed": <time>}\n',
    },
    { filters: [{ hide: "timings" }, { drop: "^DEBUG" }] },
  );
  const { stdout } = project.run(
    "run",
    "--reporter",
    "console",
    "--reporter",
    "json=r.json",
    "--reporter",
    "html=r.html",
  );
  const { cases } = JSON.parse(project.read("r.json"));
  expect(cases.map(({ id, verdict, outputs }) => [id, verdict, outputs[0].staleMask])).toEqual([
    ["json", "pass", undefined],
    ["shown", "pass", undefined],
    ["stale", "diff", { mask: "<time>", line: 1 }],
    ["wrong", "diff", undefined],
  ]);
  expect(cases[2].outputs[0].filtered).toEqual({ maskedValues: 1, droppedLines: 1 });
  expect(stdout).toContain("baselines/stale.base:1 holds <time>, a mask that no longer applies");
  expect(stdout).toContain("not compared: 4 values masked, 1 line dropped");
  expect(project.read("r.html")).toContain("1 value masked, 1 line dropped");
  expect(project.run("accept").code).toBe(0);
  expect(project.read("baselines/stale.base")).toBe("Wall shear stress = 1.25\nwall time <time>\n");
});

test("a baseline is masked again only if its output is masked", async () => {
  const spec = { name: "a.vtk", filters: [{ hide: "timings" }], values: [], options: {} };
  const header = `CPU time: 2.5 s\n${"# a remark\n".repeat(1000)}`;
  expect(await remasked(spec, { bytes: Buffer.from(`${header}\0\0\0\x01`) })).toBeUndefined();
  const { bytes } = await remasked(
    { ...spec, isText: true },
    { bytes: Buffer.from("CPU time: 2.5 s\n\0\0") },
  );
  expect(bytes.toString()).toBe("CPU time: <time>\n\0\0");
});

test("the lines that values makes are plain text, and the others count as dropped", () => {
  const values = [{ name: "e", match: "^\\d+,(.*)", pick: "last", tolerance: { rel: 1e-3 } }];
  const project = suite(
    { "a.in": "printf 't,e\\n\\n1,1.5\\n2,2.5001\\n'", "a.base": "e = 2.5\n" },
    { values, format: "csv" },
  );
  expect(project.report().byId.a).toMatchObject({
    verdict: "pass",
    outputs: [{ filtered: { maskedValues: 0, droppedLines: 2 } }],
  });
});
