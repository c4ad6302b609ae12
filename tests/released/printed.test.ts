// Each command prints today all that the release printed for the same project. It may print more.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { releasedProject, releasedText } from "./support.ts";

// Of these only the type counts: times, hashes and absolute paths; and wording for people.
const VARYING = /^(startedAt|durationMs|medianMs|date|root|hash|since|settings|inputs|scenario)$/;
const PROSE = /^(message|notes|warnings|notices|evidence|from|place|blame)$/;

type TypeOnly = (key: string, value: unknown) => boolean;

/** One line for each value in a JSON document, such as `.cases[pass].verdict = "pass"`. */
function factsOf(value, typeOnly: TypeOnly, path = "", key = ""): string[] {
  if (Array.isArray(value)) {
    const items = value.flatMap((item) =>
      factsOf(item, typeOnly, `${path}[${item?.id ?? item?.name ?? ""}]`, key),
    );
    return [`${path} is a list`, ...items];
  }
  if (typeof value === "object" && value !== null) {
    const fields = Object.keys(value).flatMap((name) =>
      factsOf(value[name], typeOnly, `${path}.${name}`, name),
    );
    return [`${path} is an object`, ...fields];
  }
  if (typeOnly(key, value)) return [`${path} is a ${typeof value}`];
  return [`${path} = ${typeof value === "number" ? value.toPrecision(9) : JSON.stringify(value)}`];
}

function lostFrom(
  name: string,
  printed: string,
  typeOnly: TypeOnly = (key) => VARYING.test(key) || PROSE.test(key),
) {
  const today = new Set(factsOf(JSON.parse(printed), typeOnly));
  return factsOf(JSON.parse(releasedText(`printed/${name}.json`)), typeOnly).filter(
    (fact) => !today.has(fact),
  );
}

test.each([
  ["update", "run new --update --reporter json", 0],
  [
    "events",
    "run new --verbose --print-names --order random:5 --variant macos --jobs 1 --reporter ./events.js",
    1,
  ],
  ["list", "list --json", 0],
  ["tags", "list --tags --json", 0],
  ["diff", "diff old/table.csv new/table.csv --ulp 4 --json", 1],
  ["diff-folders", "diff old new --json", 1],
  ["audit", "audit --min 99% --json", 1],
])("%s: %s", (name, command, exitCode) => {
  const { stdout, code } = releasedProject("reports").run(...command.split(" "));
  expect([lostFrom(name, stdout), code]).toEqual([[], exitCode]);
});

test("run", () => {
  const project = releasedProject("reports");
  project.run("run", "--cache", "pass");
  const { stdout, code } = project.run("run", "--reporter", "json", "--cache", "--seed", "3", "--benchmark");
  // A corrected wrong result: the release said of an equal output that none of its values was compared.
  const corrected = ".cases[code#body/leaf].outputs[x].comparison.values.compared = 0.00000000";
  expect([lostFrom("run", stdout), code]).toEqual([[corrected], 1]);
  const leaf = JSON.parse(stdout).cases.find(({ id }) => id === "code#body/leaf");
  expect(leaf.outputs.find(({ name }) => name === "x").comparison.values.compared).toBe(1);
});

test("calibrate", () => {
  const command = "calibrate noisy diff --runs 1 --trust-baseline --write --json";
  const { stdout, code } = releasedProject("reports").runWith({ env: { NOISE: "1" } }, ...command.split(" "));
  expect([lostFrom("calibrate", stdout), code]).toEqual([[], 1]);
});

test("drift", () => {
  const project = releasedProject("reports");
  execFileSync("sh", ["history.sh"], { cwd: project.root, stdio: "pipe" });
  const { stdout, code } = project.run("drift", "HEAD~1", "pass", "--max", "0.1", "--json");
  expect([lostFrom("drift", stdout), code]).toEqual([[], 1]);
});

test("lazy status", () => {
  const { stdout, code } = releasedProject("lazy").run("lazy", "status", "--json");
  expect([lostFrom("lazy-status", stdout), code]).toEqual([[], 1]);
});

test.each(["list", "sqp", "multi-start", "pareto", "sampling", "chaos"])("study: %s", (name) => {
  const { stdout, code } = releasedProject("reports").run("study", `studies/${name}.study`, "--json");
  // A method may come to better numbers. The engine's own baselines watch those.
  const typeOnly = (key, value) => key === "notices" || (typeof value === "number" && key !== "version");
  expect([lostFrom(`study-${name}`, stdout, typeOnly), code]).toEqual([[], 0]);
});
