// 1,000 forked evaluations of Dakota's own rosenbrock driver, under both engines at the same concurrency.
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BASECHECK, medianSeconds, scratchFolder } from "./measure.ts";

const ROUNDS = 5;
const MODES = {
  "one at a time": "",
  "2 at once": "asynchronous evaluation_concurrency 2",
  "8 at once": "asynchronous evaluation_concurrency 8",
};

const prefix = [
  process.env.DAKOTA_PREFIX,
  ...(process.env.PATH ?? "").split(delimiter).map((bin) => join(bin, "..")),
].find((folder) => folder && existsSync(join(folder, "bin/dakota")));

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

function compare(prefix: string, mode: string) {
  const cwd = scratchFolder();
  // Silent, so that neither is timed on how much it prints. Both write their restart file.
  writeFileSync(
    join(cwd, "study.in"),
    `method output silent multidim_parameter_study partitions 39 24
variables continuous_design 2 lower_bounds -2 -2 upper_bounds 2 2 descriptors 'x1' 'x2'
responses response_functions 1 no_gradients no_hessians
interface analysis_drivers '${join(prefix, "share/dakota/test/rosenbrock")}' fork ${mode}
`,
  );
  const time = (...command: string[]): number => medianSeconds({ command: [...command, "study.in"], cwd }, 1);
  // In turns, so that a change in the machine's load falls on both.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: time(...BASECHECK, "study"),
    theirs: time(join(prefix, "bin/dakota")),
  }));
  const ours = median(rounds.map((round) => round.ours));
  const theirs = median(rounds.map((round) => round.theirs));
  return {
    "basecheck (s)": ours.toFixed(2),
    "Dakota (s)": theirs.toFixed(2),
    "basecheck / Dakota": (ours / theirs).toFixed(2),
  };
}

if (prefix)
  console.table(
    Object.fromEntries(Object.entries(MODES).map(([name, mode]) => [name, compare(prefix, mode)])),
  );
else console.log("Skipped: put Dakota on PATH, or set DAKOTA_PREFIX.");
