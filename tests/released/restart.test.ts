import { expect, test } from "vitest";
import { runStudy } from "../../dist/engine.js";
import { releasedProject } from "./support.ts";

function restartProject() {
  const project = releasedProject("restart");
  const study = async (name: string, options = {}) => {
    const restart = { cwd: project.root, readRestart: `${name}.rst`, ...options };
    return (await runStudy(project.read(`${name}.in`), restart)).result;
  };
  const driverCalls = () =>
    project.exists("calls.log") ? project.read("calls.log").match(/call/g).length : 0;
  return { project, study, driverCalls };
}

const VALUES = [0.25, 0.5, 1, Number.NaN, 4, Number.NEGATIVE_INFINITY, 9, -0];

test("values and gradients come from the file, with no run of the driver", async () => {
  const { study, driverCalls } = restartProject();
  const { values, gradients } = await study("list");
  expect([...values]).toEqual(VALUES);
  expect([...gradients]).toEqual([1, 1, 2, 1, 4, 1, 6, 1]);
  expect(driverCalls()).toBe(0);
});

test("a study goes on from a part of the file, and what it then writes is whole", async () => {
  const { project, study, driverCalls } = restartProject();
  const flags = ["--read-restart", "list.rst", "--stop-restart", "3", "--write-restart", "next.rst"];
  expect(project.run("study", "list.in", ...flags).code).toBe(0);
  expect(driverCalls()).toBe(1);
  expect([...(await study("list", { readRestart: "next.rst" })).values]).toEqual(VALUES);
  expect(driverCalls()).toBe(1);
});

test("a method without a seed draws the stored points again", async () => {
  const { study, driverCalls } = restartProject();
  const { points } = await study("unseeded");
  expect([...points]).toEqual([4.253505814004278, 4.01444160368728, 4.98522614172174, 4.514655689235692]);
  expect(driverCalls()).toBe(0);
});

test("a direct function's records are used, but not for another function", async () => {
  const { project, study } = restartProject();
  const functions = { rosenbrock: () => 7, other: () => 7 };
  expect([...(await study("direct", { functions })).values]).toEqual([1, 901]);
  project.write({ "direct.in": project.read("direct.in").replace("rosenbrock", "other") });
  expect([...(await study("direct", { functions })).values]).toEqual([7, 7]);
});
