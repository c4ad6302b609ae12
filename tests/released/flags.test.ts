import { expect, test } from "vitest";
import { newProject } from "../support/project.ts";
import { quickProject, releasedProject } from "./support.ts";

const CHOICE =
  "--tag a --regex a -R a --exclude-regex a -E a --label-regex a -L a --label-exclude a -LE a --rerun-failed";
const SELECTION = `--config a --suite a --section a -c a ${CHOICE}`;
const RUNNING = "--jobs 1 -j 1 --bail 1 --retries 0 --repeat 1 --wrapper a --verbose -v --reporter a";
const ACCEPTING = "--variant a --from a --minimal";

const COMMANDS = {
  init: "",
  "run a b": `${SELECTION} ${RUNNING} --feature a --seed random --order random:1 --print-names
    --isolate worker --success --benchmark --benchmark-save a --benchmark-against a --benchmark-threshold 0.1
    --variant a --cache --against a --update -u --shard 1/2 --timings a --executor local --watch --coverage`,
  "run a": "--isolate process --executor slurm --seed 0 --order random",
  run: "--isolate none --no-cache",
  "recheck a b": `${SELECTION} --reporter a --feature a --variant a`,
  "list a b": `${SELECTION} --tags --json --shard 1/2 --timings a`,
  "review a b": `${SELECTION} ${ACCEPTING} --tool a --rejected`,
  "accept a b": `${SELECTION} ${ACCEPTING} --within 0.1 --dry-run -n`,
  "merge a b": "--config a --reporter a",
  prune: "--config a --yes",
  "calibrate a b": `${SELECTION} --runs 0 --build a --from a --margin 1 --loosest 0.1 --trust-baseline --write --json
    --variant a --jobs 1 -j 1 --wrapper a --feature a`,
  "audit a b": `${SELECTION} --min 95% --by 0.01 --from a --all --json --variant a`,
  "drift a b": `${SELECTION} --max 0.1 --all --json --variant a`,
  "diff a b": `--rel 0 --abs 0 --ulp 0 --digits 0 --abs-of-max 0 --single --floor 0 --integers --magnitude --rules a
    --format csv --whitespace exact --unordered --key a --separator a --decimal comma --header-line 0
    --max-differences 0 --json`,
  "dakota a b": `${CHOICE} ${RUNNING} --parallel --base --baseline-overwrite --baseline-indir a --input-dir a
    --output-dir a --bin-dir a --bin-ext a --extract --file-extract a --save-output --test-properties a --valgrind`,
  tool: "--config a",
  "study a": "--check --json --read-restart --read-restart a --stop-restart 0 --write-restart a",
  "lazy wrap a":
    "--name a --fail-value 1 --inputs a --outputs a --link a --copy a --max-running 1 --system --verbatim",
  "lazy status a": "--wait --json",
  "lazy retry a": "",
};

// The parser names all that it does not know, and then runs nothing. So one unknown flag must be all that it names.
test.each(Object.entries(COMMANDS))("%s takes its flags", (command, flags) => {
  const { stderr } = newProject().run(...`${command} ${flags} --unheard`.split(/\s+/));
  expect(stderr.split("\n")[0]).toBe("Unknown argument: unheard");
});

test.each(["--help", "-h", "dakota --man", "dakota -?"])("%s prints help", (command) => {
  const help = { code: 0, stdout: expect.stringContaining("--version") };
  expect(newProject().run(...command.split(" "))).toMatchObject(help);
});

test.each([
  ["-R ^n -E w", "nan noisy"],
  ["-L ^f -LE ^h", "diff"],
  ["--suite idle --tag heat", "idle/pass"],
  ["[fast]~[heat] scenarios/new.in", "diff new"],
])("list %s selects %s", (flags, ids) => {
  const { stdout } = quickProject().run("list", ...flags.split(" "));
  expect(stdout.trim().split("\n")).toEqual(ids.split(" "));
});

test("the short flags of run and accept mean what they did", () => {
  const project = releasedProject("results");
  expect(project.run("accept", "-n", "fresh").code).toBe(0);
  expect(project.exists("baselines/fresh.base")).toBe(false);
  const report = project.report({ VALUE: "1.6" }, "run", "code", "-c", "moving", "-u");
  expect(report.accepted).toEqual(["code#body/moving"]);
  const flags = ["-v", "-j", "3", "--reporter", "./events.js"];
  const { start, output } = JSON.parse(quickProject().run("run", "pass", "new", "diff", ...flags).stdout);
  expect(start).toMatchObject([{ run: { jobs: 3 } }]);
  expect(output).toContainEqual(expect.objectContaining({ id: "new", text: "1\n" }));
});

test("every reporter keeps its name", () => {
  const project = quickProject();
  const marks = {
    console: /DIFF diff/,
    junit: /<testcase name="diff"[^>]* file="scenarios\/diff.in"[^]*<failure/,
    "junit-strict": /<testcase name="diff"[^]*<failure/,
    json: /"verdict": ?"diff"/,
    tap: /^TAP version 13$[^]*^not ok 1 - diff/m,
    github: /^::error file=/m,
    html: /^<!doctype html>/i,
  };
  project.run("run", "diff", ...Object.keys(marks).map((name) => `--reporter=${name}=${name}.out`));
  for (const [name, mark] of Object.entries(marks)) expect(project.read(`${name}.out`)).toMatch(mark);
});

test.each(["tokens", "tree"])("the tool %s is built in", (name) => {
  const printed = { code: 0, stdout: expect.stringContaining("text_book") };
  expect(quickProject().run("tool", name, "studies/sqp.study")).toMatchObject(printed);
});
