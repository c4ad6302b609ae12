import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { accept } from "../../../../harness/judge/accept/accept.ts";
import { recheck } from "../../../../harness/run/recheck.ts";
import { runSelected } from "../../../../harness/run/run.ts";
import { openSelection } from "../../../../harness/run/select/open.ts";
import { Baselines } from "../../../../harness/store/baselines/baselines.ts";
import { ResultStore } from "../../../../harness/store/results/store.ts";
import { bytesOf } from "../../../../harness/support/content.ts";
import { CLI, newProject } from "../../../support/project.ts";
import { suite } from "../../../support/suite.ts";

const open = ({ root }) => openSelection({}, undefined, root);
const run = async (project, options = {}) => runSelected(await open(project), options, () => {});

async function acceptAll(project) {
  const { cases, project: own } = await open(project);
  const store = new ResultStore(own);
  const proposals = cases.flatMap((testCase) => store.read(testCase).map((result) => ({ testCase, result })));
  return accept(proposals, { project: own, baselines: new Baselines(), store });
}

/** What the baselines of the only case hold, as a run would read them. */
async function held(project) {
  const { cases } = await open(project);
  const parts = await new Baselines().of(cases[0]);
  const texts = await Promise.all(
    [...parts.values()].map(async ({ content }) => String(await bytesOf(content))),
  );
  return texts.join("").replace(/\W/g, "");
}

/** Copies of a project in which a command was killed at each of its steps in turn. */
function* killedCopies(original, below, ...args) {
  const NODE_OPTIONS = `--import=${new URL("interrupter.mjs", import.meta.url).href}`;
  for (let step = 1; ; step++) {
    const project = newProject();
    cpSync(original.root, project.root, { recursive: true });
    const env = { NODE_OPTIONS, KILL_AT: String(step), KILL_BELOW: project.path(below) };
    if (project.runWith({ env }, ...args).code !== null) return expect(step).toBeGreaterThan(3);
    yield project;
  }
}

// One output is binary, so the baseline is two files.
const engineOf = (word) => ({ "a.in": `#@ outputs=stdout,data\necho ${word}; printf '${word}\\0' > data` });

test("kill -9 at any step of an accept leaves the old baseline or the new one, and the next accept works", async () => {
  const original = suite(engineOf("old"));
  await run(original, { update: true });
  original.put(engineOf("new"));
  await run(original);
  for (const project of killedCopies(original, "baselines", "accept")) {
    expect(["oldold", "newnew"]).toContain(await held(project));
    // In place of waiting for the dead process's lock to lapse.
    utimesSync(project.path("baselines/a.base.lock"), 0, 0);
    expect((await acceptAll(project)).map(({ outcome }) => outcome)).not.toContain("refused");
    expect([await held(project), (await run(project)).exitCode]).toEqual(["newnew", 0]);
  }
});

test("kill -9 at any step of storing a result lets no mixture be accepted, and the next run works", async () => {
  const original = suite({
    "a.in": '#@ outputs=stdout,data\n#@ env HOME={project}\ncat "$HOME/word" | tee data',
    word: "old",
  });
  await run(original);
  original.write({ word: "new" });
  for (const project of killedCopies(original, ".basecheck/results", "run")) {
    // It refuses when no result is left.
    await recheck(await open(project), {}, () => {}, []).catch((error) =>
      expect(error.message).toContain("no results"),
    );
    await acceptAll(project);
    expect(["", "oldold", "newnew"]).toContain(await held(project));
    expect([(await run(project, { update: true })).exitCode, await held(project)]).toEqual([0, "newnew"]);
    expect(readdirSync(project.path(".basecheck/work"))).toEqual([]);
  }
});

test("results are stored as they finish, so kill -9 costs only the cases that were running", async () => {
  const project = suite({ "a.in": "echo 1", "b.in": "kill -9 $PPID" });
  expect(project.run("run", "-j1").code).toBeNull();
  expect(await acceptAll(project)).toMatchObject([{ id: "a", outcome: "accepted" }]);
});

test("where no large file can be written, a case is an error and a baseline stays as it was", async () => {
  const project = suite({
    "big.in": "seq 100000",
    "big.base": "old\n",
    "small.in": "echo 1",
    "small.base": "1\n",
  });
  const limited = (...args) =>
    spawnSync("sh", ["-c", 'ulimit -f 64; exec "$@"', "sh", process.execPath, CLI, ...args], {
      cwd: project.root,
      encoding: "utf8",
    });
  expect(limited("run", "--update")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("1 pass, 1 error"),
  });
  await run(project);
  expect(limited("accept")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("it stays as it was"),
  });
  expect([project.read("baselines/big.base"), readdirSync(project.path("baselines"))]).toEqual([
    "old\n",
    ["big.base", "small.base"],
  ]);
  expect((await run(project, { update: true })).exitCode).toBe(0);
});

test("two runs at once each judge their own output, and leave whole baselines", async () => {
  // Each case waits for its twin in the other run, so that the two store and accept together. Twins may spoil each
  // other's files, and are then both refused. The last twins take turns, so one of them must be accepted.
  const script = `#@ matrix n=1,2,3,4,5,6
#@ outputs=stdout,data
#@ env HOME={project}
touch "$HOME/met-{n}-$WHO"; until [ -e "$HOME/met-{n}-1" ] && [ -e "$HOME/met-{n}-2" ]; do sleep 0.01; done
[ {n}$WHO != 62 ] || until [ -e "$HOME/.basecheck/results/a#n=6.json" ]; do sleep 0.01; done
yes $WHO | head -n 5000 | tee data`;
  const project = suite({ "a.in": script });
  const as = (who) => ["--wrapper", `env WHO=${who}`];
  const updates = await Promise.all(
    [1, 2].map((who) => project.start("run", "-j1", "--update", "--reporter=json", ...as(who)).ended),
  );
  const accepted = updates.map(({ stdout }) => JSON.parse(stdout).accepted);
  expect(accepted.flat()).toContain("a#n=6");
  for (const testCase of (await open(project)).cases) {
    const parts = [...(await new Baselines().of(testCase)).values()];
    const text = (await Promise.all(parts.map(({ content }) => bytesOf(content)))).join("");
    const acceptedBy = [1, 2].filter((who) => accepted[who - 1].includes(testCase.id));
    expect(text).toBe(acceptedBy.map((who) => `${who}\n`.repeat(10000)).join(""));
  }
  expect((await run(project, { update: true, wrapper: ["env", "WHO=1"] })).exitCode).toBe(0);

  for (const name of readdirSync(project.root).filter((file) => file.startsWith("met-")))
    project.remove(name);
  const [one, two] = await Promise.all([1, 2].map((who) => project.start("run", "-j1", ...as(who)).ended));
  expect([one.stdout, two.stdout]).toEqual([
    expect.stringContaining("6 cases: 6 pass"),
    expect.stringContaining("6 cases: 6 diff"),
  ]);
});
