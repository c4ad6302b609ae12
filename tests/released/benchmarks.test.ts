import { expect, test } from "vitest";
import { releasedProject } from "./support.ts";

// When the timings were saved, "first" slept for five seconds and "second" did nothing. Now it is the other way round.
// One sample has no spread, so the verdicts do not depend on how busy the machine is.
const SWAPPED = { SLOW: "second", PAUSE_MS: "5" };

test("saved timings fail the benchmark that became slower", () => {
  const project = releasedProject("benchmarks");
  const { verdicts, byId } = project.report(SWAPPED, "run", "--benchmark-against", "timings.json");
  expect(verdicts).toEqual({ "speed#first": "pass", "speed#second": "fail" });
  expect(byId["speed#first"].notes.join()).toContain("5.006");
});

test("saving one timing keeps the other", () => {
  const project = releasedProject("benchmarks");
  const timings = () => JSON.parse(project.read("timings.json")).timings;
  const [first, second] = timings();
  project.report(SWAPPED, "run", "speed#second", "--benchmark-save", "timings.json");
  expect(timings()).toMatchObject([first, { id: second.id }]);
  expect(timings()[1].medianMs).toBeGreaterThan(second.medianMs);
});
