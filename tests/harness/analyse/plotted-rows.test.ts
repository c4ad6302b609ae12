import { expect, test } from "vitest";
import { viewOutputs } from "../../../harness/analyse/view/view.ts";
import { judged, lines } from "../../support/review.ts";

const LIMITS = { differences: 5, context: 1, plots: true, plottedCharacters: 1e6 };
const lineOf = (at, gain) => `${at}.5 ${(gain * (2 + Math.sin(at / 40))).toFixed(6)} ${at * gain}.25`;
const table = (gain) => lines(1500, (at) => lineOf(at, gain));
const textOf = ({ pieces }) => pieces.map(([text]) => text).join("");
const pointsOf = ({ errors, columns }) => [errors, ...columns.map(({ points }) => points)].flat();

async function viewOf(base, tst, options = {}, limits = {}) {
  const { result, sides } = await judged(base, tst, options);
  return (await viewOutputs(result, async () => [sides], { ...LIMITS, ...limits }))[0];
}

test("every point of every plot has its whole line, once", async () => {
  const [base, tst] = [table(1), table(2)];
  const { plots, plottedRows, lastLine } = await viewOf(base, tst);
  const [baseLines, tstLines] = [base.split("\n"), tst.split("\n")];
  const wanted = [...new Set(pointsOf(plots).map(({ line }) => line))].sort((a, b) => a - b);
  const rows = plottedRows.toSorted((a, b) => a.tst.number - b.tst.number);
  expect(wanted.length).toBeGreaterThan(300);
  expect(rows.map((row) => [row.tst.number, textOf(row.base), textOf(row.tst)])).toEqual(
    wanted.map((line) => [line, baseLines[line - 1], tstLines[line - 1]]),
  );
  expect([plots.values, lastLine]).toEqual([4500, 1500]);
});

test("where there is too little room, the worst lines come first", async () => {
  const column = (change) => lines(100, (at) => `${(1 + change * at).toFixed(4)}`);
  const { plottedRows } = await viewOf(column(0), column(1e-3), {}, { plottedCharacters: 30 });
  expect(plottedRows.map(({ tst }) => tst.number)).toEqual([100, 99, 98]);
});

test("a point and its row have the same path in JSON, although all are on one line", async () => {
  const json = (gain) => JSON.stringify({ u: [1.5, 2.5, 3.5, 4.5].map((value) => value * gain) });
  const { plots, plottedRows } = await viewOf(json(1), json(3), { format: "json" });
  const paths = ["$.u[0]", "$.u[1]", "$.u[2]", "$.u[3]"];
  expect(plots.errors.map(({ place }) => place)).toEqual(paths);
  expect(plottedRows.map(({ place }) => place).sort()).toEqual(paths);
});

test("a view says why it has only what the run recorded", async () => {
  const { result, sides } = await judged("1.5\n", "1.6\n", {});
  const noteWith = async (all) => (await viewOutputs(result, async () => all, LIMITS))[0].facts.at(-1)[1];
  const loosened = { ...sides, spec: (await judged("1.5\n", "1.6\n", { tolerance: { abs: 1 } })).sides.spec };
  expect(await noteWith([loosened])).toMatch(/^the settings have changed/);
  expect(await noteWith([])).toMatch(/^its files cannot be read again/);
});
