import { expect, test } from "vitest";
import { openResults } from "../../../../harness/app/cli/commands/accept.ts";
import { itemsToReview, review } from "../../../../harness/app/review/review.ts";
import { lines } from "../../../support/review.ts";
import { suite } from "../../../support/suite.ts";

/** Reviews a project's last run with these keys, and gives what was printed. */
async function reviewWith(project, keys) {
  const { proposals, ...stores } = await openResults({
    _: [],
    config: project.path("basecheck.config.json"),
  });
  const items = await itemsToReview(proposals, stores);
  const waiting = [...keys];
  let screen = "";
  const write = (text) => (screen += text);
  const ask = async (question) => {
    write(question);
    return waiting.shift() ?? expect.unreachable(`no key is left for:\n${screen}`);
  };
  const interrupted = await review(items, { ...stores, terminal: { write, ask }, tool: undefined });
  expect(waiting).toEqual([]);
  return {
    screen,
    interrupted,
    decisions: items.map(({ result, decision }) => `${result.id} ${decision ?? "open"}`),
  };
}

test("a review goes worst first, and each decision holds afterwards", async () => {
  const project = suite({
    "small.in": "echo x 1.0001",
    "small.base": "x 1.0\n",
    "large.in": "yes 2.0 | head -n 9",
    "large.base": lines(9, () => "1.0"),
    "broken.in": "printf 'no \\033]0;title\\007mesh' >&2; exit 3",
    "fresh.in": "echo hello",
    "edited.in": "echo 1.01",
    "edited.base": "1.0\n",
    "fine.in": "echo 1",
    "fine.base": "1\n",
  });
  project.run("run");
  project.put({ "edited.in": "echo 7" });

  // "a" does nothing where a case cannot be accepted.
  const first = await reviewWith(project, ["a", "s", "m", "r", "a", "\r", "\x1b[a", "a", "q"]);
  expect(first.decisions).toEqual([
    "broken open",
    "large rejected",
    "edited open",
    "small accepted",
    "fresh open",
  ]);
  expect(first.screen).toContain("  | no mesh\n");
  expect(first.screen).toMatch(/4 more differences not shown[^]*\n9 \+ 2\.0\n/);
  expect(first.screen).toContain("It cannot be accepted: the scenario or its files changed after the run");
  expect(first.screen).toContain("1 - x 1.0\n1 + x 1.0001\n         ^^^\n");
  expect(first.screen).toContain("1 + hello\n");
  expect(project.read("baselines/small.base")).toBe("x 1.0001\n");

  expect(project.run("accept", "large")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("it was rejected"),
  });
  expect(project.run("review", "large", "small")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("--rejected"),
  });
  expect(project.run("review")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs a terminal"),
  });

  const second = await reviewWith(project, "ssbas\x03");
  expect(second.decisions).toEqual(["broken open", "large accepted", "edited open", "fresh open"]);
  expect(second.interrupted).toBe(true);
});

test("a new run ends a rejection", async () => {
  const project = suite({ "a.in": "echo 2.0", "a.base": "1.0\n" });
  project.run("run");
  expect((await reviewWith(project, "r")).decisions).toEqual(["a rejected"]);
  project.run("run");
  expect(project.run("accept").code).toBe(0);
});

test("the sections of a code scenario are reviewed one by one, each by its record's own tolerance", async () => {
  const scenario = (near, far) => `import { scenario } from "basecheck";
    scenario("decay", async (t) => {
      await t.section("early", () => t.record("u", "${near}\\n${far}\\n", { tolerance: { rel: 1e-3 } }));
      await t.section("late", () => t.record("u", "${far}\\n"));
    });`;
  const project = suite(
    { "scenarios/ode.scenario.ts": scenario("1.0", "2.0") },
    { engine: undefined, include: "scenarios/*.ts" },
  );
  project.run("run", "--update");
  project.write({ "scenarios/ode.scenario.ts": scenario("1.0001", "3.0") });
  project.run("run");
  const { screen, decisions } = await reviewWith(project, "rs");
  expect(decisions).toEqual(["ode#decay/late rejected", "ode#decay/early open"]);
  expect(screen).toMatch(/ {3}1\.0001\n.* - 2\.0\n.* \+ 3\.0\n/);

  project.run("accept", "--minimal");
  expect(project.read("baselines/ode.base")).toMatch(/early.*\n1\.0\n3\.0\n.*late.*\n2\.0\n$/);
  expect(project.verdicts()).toEqual({ "ode#decay/early": "pass", "ode#decay/late": "diff" });
});
