import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { drift } from "../../../../harness/analyse/drift/drift.ts";
import { describeDrift } from "../../../../harness/analyse/drift/report.ts";
import "../../../../harness/app/kinds.ts";
import { openSelection } from "../../../../harness/run/select/open.ts";
import { suite } from "../../../support/suite.ts";

const PRELUDE = `set -e
git() { command git -c user.name=T -c user.email=t@example.com -c protocol.file.allow=always "$@"; }
save() { git add -A; git commit -qm step; }
start() { git init -q; save; git tag v1; }
rename() { mv scenarios/a.in scenarios/b.in; mv baselines/a.base baselines/b.base; }
submodule() {
  echo /lib > .gitignore; mv baselines lib; (cd lib; git init -q; save); git init -q; git submodule -q add "$PWD/lib" baselines
}
parts() { printf '#@ basecheck baseline 1\\n#@ case="" output="%s"\\n%s\\n' $1 $2 > baselines/a.base; }
`;

/** A project whose baseline is 1.5, after this script. */
function after(script) {
  const project = suite({ "a.in": "", "a.base": "1.5\n", "c.in": "", "c.base": "other\n" });
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  execFileSync("sh", ["-c", PRELUDE + script], { cwd: project.root, env, stdio: "pipe" });
  return project;
}

const driftAfter = async (script, revision) =>
  drift(await openSelection({}, after(script).path("basecheck.config.json")), revision);

const CHANGE = "echo 3.5 > baselines/a.base";
const RENAME = "rename; echo 3.5 > baselines/b.base";

test.each([
  ["a link", `mv baselines/a.base real; ln -s ../real baselines/a.base; start; ${CHANGE}; save`, "v1"],
  ["a moved folder", `mv baselines old; start; mv old baselines; save; ${CHANGE}; save`, "v1"],
  ["a staged rename", `start; ${CHANGE}; save; rename; git add -A`, "v1"],
  ["packing", `start; ${CHANGE}; gzip baselines/a.base; save`, "v1"],
  ["a submodule", `submodule; start; ${CHANGE}; (cd baselines; save); save`, "v1"],
  ["a repository of their own", `(cd baselines; start); start; ${CHANGE}; cd baselines; save`, undefined],
])("it follows %s", async (_, script, revision) => {
  const { moved, unseen } = await driftAfter(script, revision);
  expect([moved.map(({ total }) => total.worst), unseen]).toMatchObject([[{ from: "1.5", to: "3.5" }], []]);
});

test.each([
  ["a rename with a change", `start; ${RENAME}; save`, undefined, "may be baselines/a.base"],
  ["a staged one", `start; ${RENAME}; git add -A`, undefined, "may be baselines/a.base"],
  [
    "one in two commits",
    `start; ${RENAME}; git add */b.*; git commit -m new; save`,
    "v1",
    "may be baselines/a.base",
  ],
  ["a renamed part", "parts old 1.5; start; parts new 3.5; save", "v1", "may be old under another name"],
  ["an ignored file", "echo a.base > .gitignore; start", "v1", "does not track"],
  ["a shallow clone", `start; ${CHANGE}; save; git rev-parse HEAD > .git/shallow`, undefined, "shallow"],
  ["a new repository around old files", `start; ${CHANGE}; cd baselines; start`, undefined, "earlier files"],
  [
    "a nested repository",
    "mkdir baselines/x scenarios/x; for end in in base; do mv */a.$end $(dirname */a.$end)/x; done; (cd baselines/x; start); echo baselines/x > .gitignore; start",
    "HEAD",
    "another repository",
  ],
  [
    "a link that leads elsewhere now",
    "mv baselines/a.base one; echo 3.5 > two; ln -s ../one baselines/a.base; start; ln -sf ../two baselines/a.base; save",
    "v1",
    "the link baselines/a.base has changed",
  ],
  [
    "a lost object",
    `start; id=$(git rev-parse v1:baselines/a.base); ${CHANGE}; save; rm -f .git/objects/$(echo $id | sed 's,..,&/,')`,
    "v1",
    "cannot be read",
  ],
])("it says that it cannot see past %s", async (_, script, revision, reason) => {
  expect((await driftAfter(script, revision)).unseen[0]?.reason).toContain(reason);
});

test.each(["v1", undefined])("a new baseline, committed or staged, is no gap (from %s)", async (revision) => {
  const add = (name) => `touch scenarios/${name}.in; echo ${name} > baselines/${name}.base`;
  const report = await driftAfter(`start; ${add("d")}; save; ${add("e")}; git add -A`, revision);
  expect(report).toMatchObject({ moved: [], unseen: [], warnings: [] });
});

test("a gap fails --max alone, and git's own complaint is passed on", () => {
  const project = after(`start; ${RENAME}; save`);
  expect([project.run("drift").code, project.run("drift", "--max", "9").code]).toEqual([0, 1]);
  project.write({ ".git/config": "[broken" });
  expect(project.run("drift")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("bad config line"),
  });
});

test("an output that has lost its baseline is named and counted", async () => {
  const second = `printf '#@ case="" output="log"\\n2.5\\n' >> baselines/a.base`;
  const report = await driftAfter(
    `parts stdout 1.5; ${second}; start; echo 1.5 > baselines/a.base; save`,
    "v1",
  );
  expect(describeDrift(report)).toEqual([
    "0 of 2 baselines moved since v1; 1 removed.",
    "warning: baselines/a.base no longer has a baseline for log of a",
  ]);
});
