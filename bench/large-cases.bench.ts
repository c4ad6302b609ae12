// Four cases that each print 100 MB through a filter, at -j2, beside one bare `diff` of the same size.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BASECHECK, execute, isInstalled, medianSeconds, medianUsage, scratchFolder } from "./measure.ts";
import { writeTable } from "./tables.ts";

const MEGABYTES = 100;
const CASES = ["a", "b", "c", "d"];
const ROUNDS = 5;

function measure(): void {
  const cwd = scratchFolder();
  const base = writeTable(join(cwd, "base.txt"), { megabytes: MEGABYTES });
  const tst = writeTable(join(cwd, "tst.txt"), { megabytes: MEGABYTES, noise: 1e-12 });
  for (const folder of ["scenarios", "baselines"]) mkdirSync(join(cwd, folder));
  for (const name of CASES) {
    // The filter has a line to drop, so the output is really written anew.
    writeFileSync(join(cwd, "scenarios", `${name}.in`), 'echo "# started as $$"; cat "$TABLE"\n');
    copyFileSync(base, join(cwd, "baselines", `${name}.base`));
  }
  const suites = [{ name: "large", engine: { command: ["sh", "{input}"] }, filters: [{ drop: "^#" }] }];
  writeFileSync(join(cwd, "basecheck.config.json"), JSON.stringify({ suites }));

  const run = { command: [...BASECHECK, "run", "-j2"], cwd, env: { TABLE: tst } };
  // Each measurement starts with nothing left to write from the one before.
  const settle = () => {
    rmSync(join(cwd, ".basecheck"), { recursive: true, force: true });
    execute({ command: ["sync"] });
  };
  settle();
  const bare = medianSeconds({ command: [...BASECHECK, "diff", base, tst] });
  const rounds = Array.from({ length: ROUNDS }, () => {
    settle();
    return medianUsage(run, 1);
  });
  const {
    seconds: wall = 0,
    cpuSeconds: cpu = 0,
    megabytes = 0,
  } = rounds.sort((x, y) => x.seconds - y.seconds)[ROUNDS >> 1] ?? {};
  console.log(`one bare diff: ${bare.toFixed(3)} s`);
  console.log(`four cases: ${wall.toFixed(2)} s, ${megabytes.toFixed(0)} MB of memory`);
  console.log(`CPU time over wall time: ${(cpu / wall).toFixed(2)} (${cpu.toFixed(2)} s of CPU)`);
  console.log(`a quarter of the wall time: ${(wall / CASES.length / bare).toFixed(2)} times the bare diff`);
}

if (isInstalled("time")) measure();
else console.log("This needs GNU time.");
