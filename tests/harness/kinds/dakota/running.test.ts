import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { best, dakotaFolder, FAKE_DAKOTA, succeeded } from "./folder.ts";

const ONE = succeeded(best("1.0e+00"));
const RECORDER = '#!/bin/sh\necho "$(basename "$0") $*$OMPI_MCA_mpi_warn_on_fork" >> "$LOG"\n';

/** The command lines of a run in which every program only records its own. */
function commands(input, env, ...args) {
  const programs = ["dakota", "dakota.exe", "other", "mpirun", "srun", "aprun", "valgrind"];
  const project = dakotaFolder({
    "dakota_a.in": input,
    ...Object.fromEntries(programs.map((name) => [`bin/${name}`, RECORDER])),
  });
  project.dakotaWith({ LOG: project.path("log"), ...env }, ...args);
  return project.read("log").replaceAll(project.root, ".").trimEnd().split("\n");
}

const PLAIN = "dakota -write_restart dakota_a.rst dakota_a.in_";

test("the header shapes the command", () => {
  const input = `#@ s1: Restart=read
#@ s2: Restart=none ExecCmd='other -x' ExecArgs='-pre_run ::a.dat' InputFile=''
#@ s3: InputFile='b.in'
#s3`;
  expect(commands(input)).toEqual([
    PLAIN,
    "dakota -read_restart dakota_a.rst -write_restart dakota_a.rst dakota_a.in_",
    "other -x -pre_run ::a.dat",
    "dakota -write_restart dakota_a.rst b.in",
  ]);
});

const VALGRIND =
  "valgrind --tool=memcheck --log-file=./dakota_a.0.vg.log --xml=yes --xml-file=./dakota_a.0.vg.xml --child-silent-after-fork=yes --leak-check=full";

test.each([
  [{}, ["--bin-dir=bin", "--bin-ext=exe"], PLAIN.replace("dakota", "dakota.exe")],
  [{}, ["--parallel"], `mpirun -np 3 ${PLAIN}0`],
  [{ CRAYPE_VERSION: "1", SLURM_JOB_ID: "1" }, ["--parallel"], `srun -n 3 ${PLAIN}0`],
  [{ CRAYPE_VERSION: "1", PBS_VERSION: "1" }, [], `aprun --export=DAKOTA_RUN_PARALLEL=F -n 1 ${PLAIN}`],
  [{}, ["--valgrind"], `${VALGRIND} ${PLAIN}`],
  [{ DAKOTA_TEST_VALGRIND: "1", DAKOTA_TEST_VALGRIND_EXTRA_ARGS: "-q -s" }, [], `${VALGRIND} -q -s ${PLAIN}`],
  [{ DAKOTA_TEST_VALGRIND: "0" }, [], PLAIN],
])("%j %j starts the right programs", (env, args, line) => {
  expect(commands("#@ p*: MPIProcs=3\n#s0 #p0\n", env, ...args)).toEqual([line]);
});

test("parallel subtests have their own baseline and list of verdicts", () => {
  const project = dakotaFolder({
    "bin/mpirun": '#!/bin/sh\nshift 2; exec "$@"\n',
    "dakota_a.in": "#@ p0: MPIProcs=64\nbest 2.0e+00 #s0\n#best 1.0e+00 #p0\n",
    "dakota_a.pbase": ONE,
  });
  expect(project.dakota("--parallel")).toMatchObject({ code: 0, diffs: undefined });
  expect(project.read("dakota_pdiffs.out")).toBe("dakota_a.in\nPASS test 0\n");
});

test("files that run at once share no file, and leave the folder as it was", () => {
  const input = (own, other, value) => `echo ${value} > dakota_tabular.dat; echo ${value} > params.dat
echo ${value} > 'template/x'; : > "$MEET/${own}"; until [ -e "$MEET/${other}" ]; do sleep 0.05; done
best $(cat dakota_tabular.dat params.dat template/x)\n`;
  const project = dakotaFolder({
    "dakota_a.in": input("a", "b", 1),
    "dakota_a.base": succeeded(best(1, 1, 1)),
    "dakota_b.in": input("b", "a", 2),
    "dakota_b.base": succeeded(best(2, 2, 2)),
    "dakota_tabular.dat": "old",
    "params.dat": "old",
    "template/x": "old",
  });
  expect(project.dakotaWith({ MEET: project.path("bin") }, "-j2").code).toBe(0);
  expect(["dakota_tabular.dat", "params.dat", "template/x"].map(project.read)).toEqual(["old", "old", "old"]);
});

test("a test finds the data and drivers that it does not declare, also outside its folder", () => {
  const project = dakotaFolder({
    "test/dakota_a.in": "best $(cat small.dat data/x '../above.dat'; head -n1 large.dat; ./driver; helper)\n",
    "test/dakota_a.base": succeeded(best(1, 2, 3, 4, 5, 6)),
    "test/small.dat": "1\n",
    "test/data/x": "2\n",
    "above.dat": "3\n",
    "test/large.dat": "4\n".repeat(200_000),
    "test/driver": "#!/bin/sh\necho 5\n",
    "bin/helper": "#!/bin/sh\necho 6\n",
  });
  expect(project.runWith({ cwd: "test" }, "dakota", "--bin-dir=../bin").code).toBe(0);
});

const CHAIN = {
  "dakota_a.in": `#@ s2: DependsOn=s0
echo 7 > kept; best 1 #s0
#best 2 #s1
#best $(cat kept) #s2
`,
  "dakota_a.base": succeeded(best(0), best(2), best(7)),
};

test("a subtest gets what earlier ones left, whatever their verdicts", () => {
  expect(dakotaFolder(CHAIN).dakota().diffs).toMatch(/DIFF test 0\n[^]*PASS test 1\nPASS test 2\n$/);
});

test("a single subtest runs after its prerequisites, which are not reported", () => {
  const project = dakotaFolder(CHAIN);
  const { code, diffs, stdout } = project.dakota("dakota_a.in", "2", "--reporter", "json");
  expect([code, diffs]).toEqual([0, "PASS test 2\n"]);
  expect(JSON.parse(stdout).cases).toMatchObject([{ id: "dakota_a#s2", verdict: "pass" }]);
  expect(project.read("dakota_a.tst")).toBe(`Test Number 2 succeeded\n${best(7)}`);
});

test("a single subtest also runs after the one that writes a file which it imports", () => {
  const project = dakotaFolder({
    "dakota_a.in": `import_points_file() { best $(cat "$1"); }
echo 7 > 'points.dat' #s0
#rm points.d* #s1
#import_points_file 'points.dat' #s2
`,
    "dakota_a.base": succeeded(best(0), best(0), best(7)),
  });
  expect(project.dakota("dakota_a#s2").diffs).toBe("PASS test 2\n");
});

test("DependsOn can name a later subtest, and must name one that exists", () => {
  const project = dakotaFolder({
    "dakota_a.in": "#@ s0: DependsOn=s1\nbest $(cat kept) #s0\n#echo 1 > kept; best 2 #s1\n",
    "dakota_a.base": succeeded(best(1), best(2)),
  });
  expect(project.dakota().diffs).toBe("dakota_a.in\nPASS test 0\nPASS test 1\n");
  project.write({ "dakota_a.in": "#@ s0: DependsOn=s4\n" });
  expect(project.dakota()).toMatchObject({
    code: 2,
    stderr: "dakota_a.in:1: DependsOn: this file has no subtest s4\n",
  });
});

test("CheckOutput reads a log, and never one that was there before", () => {
  const project = dakotaFolder({
    "dakota_a.in": "#@ *: CheckOutput='my log'\n: #s0,#s2\n#best 1 > 'my log'; best 9 #s1\n",
    "dakota_a.base": succeeded(best(1), best(1), best(1)),
    "my log": best(1),
  });
  expect(project.dakota().diffs).toBe(
    "dakota_a.in\nFAIL test 0 (no test output)\nPASS test 1\nFAIL test 2 (no test output)\n",
  );
});

test("inputs, baselines, programs and output can each have a folder", () => {
  const project = dakotaFolder({
    "source/dakota_a.in": "#@ *: ReqFiles=x.dat,made.dat\nbest $(cat x.dat made.dat)\n",
    "source/x.dat": "1\n",
    "made.dat": "2\n",
    "bases/dakota_a.base": succeeded(best(1, 2)),
    "build/dakota": FAKE_DAKOTA,
    "bin/dakota": "#!/bin/sh\nexit 1\n",
  });
  const args = [
    "--input-dir=source",
    "--baseline-indir=bases",
    "--bin-dir=build",
    "--output-dir=out",
    "dakota_*.in",
  ];
  expect(project.dakota(...args).code).toBe(0);
  expect(readdirSync(project.path("out")).sort()).toEqual([".basecheck", "dakota_a.tst", "dakota_diffs.out"]);
  project.remove("made.dat");
  expect(project.dakota(...args).code).toBe(105);
  expect(project.read("out/dakota_diffs.out")).toMatch(/FAIL test 0 \(the declared file .*made.dat/);
});

test.each([
  [{}, ["--save-output"]],
  [{ DAKOTA_TEST_SAVE_OUTPUT: "1" }, []],
])("%j %j keeps each subtest's files", (env, args) => {
  const project = dakotaFolder({ "dakota_a.in": "n=0 #s0\n#n=1 #s1\necho $n | tee $2 dakota_tabular.dat\n" });
  project.dakotaWith(env, ...args);
  const saved = [
    "dakota_a.out.0",
    "dakota_a.out.1",
    "dakota_a.err.1",
    "dakota_a.rst.0",
    "dakota_tabular.dat.1",
  ];
  expect(saved.map(project.read)).toEqual(["0\n", "1\n", "", "0\n", "1\n"]);
  expect(project.read("dakota_a.in_.1")).toMatch(/^#n=0 #s0\nn=1 #s1\n/);
});
