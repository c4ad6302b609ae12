// `basecheck diff` on two large tables, as whole processes, beside numdiff and cmp.
// DIFF_MB sets the size (100). DIFF_GIGABYTE=1 adds the same work at ten times the size.
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BASECHECK, isInstalled, medianSeconds, peakMegabytes, type Run, scratchFolder } from "./measure.ts";
import { type Table, writeTable } from "./tables.ts";

const MEGABYTES = Number(process.env.DIFF_MB ?? 100);
/** numdiff takes time in proportion to size, so it is given a tenth and its time is scaled. */
const NUMDIFF_SHARE = 0.1;
const folder = scratchFolder();

const write = (name: string, table: Partial<Table>): string =>
  writeTable(join(folder, name), { megabytes: MEGABYTES, ...table });

const diff = (base: string, tst: string, exitCode = 0): Run => ({
  command: [...BASECHECK, "diff", base, tst, "--rel", "1e-9"],
  exitCode,
});

function show(work: string, seconds: number, remark = ""): void {
  console.log(`${work.padEnd(36)} ${seconds.toFixed(3).padStart(8)} s  ${remark}`);
}

const memory = (run: Run): string =>
  isInstalled("time") ? `${peakMegabytes(run).toFixed(0)} MB of memory` : "";

const tiny = write("tiny.txt", { megabytes: 0.001 });
const startUp = medianSeconds(diff(tiny, tiny), 9);
show("start-up (two tiny files)", startUp);

const base = write("base.txt", {});
const noisyRun = diff(base, write("tst.txt", { noise: 1e-12 }));
const noisy = medianSeconds(noisyRun);
show(`noisy pair, ${MEGABYTES} MB each`, noisy, memory(noisyRun));
const beside = (seconds: number): string => `${(seconds / noisy).toFixed(2)} times the noisy pair`;
const onOneCore = medianSeconds({ command: [...noisyRun.command, "-j1"] });
show("the same on one core", onOneCore, beside(onOneCore));

if (isInstalled("numdiff")) {
  const megabytes = MEGABYTES * NUMDIFF_SHARE;
  const files = [write("small.base", { megabytes }), write("small.tst", { megabytes, noise: 1e-12 })];
  const seconds = medianSeconds({ command: ["numdiff", "-q", "-r", "1e-9", ...files] }, 1) / NUMDIFF_SHARE;
  show(
    `numdiff, scaled from ${megabytes} MB`,
    seconds,
    `basecheck is ${(seconds / noisy).toFixed(0)} times as fast`,
  );
}

const copy = join(folder, "tst.txt");
copyFileSync(base, copy);
const cmp = medianSeconds({ command: ["cmp", base, copy] }, 9);
const equal = medianSeconds(diff(base, copy), 9);
show("cmp on equal files", cmp);
show("equal files", equal, `${((equal - startUp) / cmp).toFixed(2)} times cmp, after start-up`);

const inserted = medianSeconds(diff(base, write("tst.txt", { noise: 1e-12, insertLine: true }), 1));
show("one inserted line", inserted, beside(inserted));
const wrong = medianSeconds(diff(base, write("tst.txt", { noise: 1e-12, bias: 1e-3 }), 1));
show("every value wrong", wrong, beside(wrong));
const uneven = medianSeconds(
  diff(write("base.txt", { trimsZeros: true }), write("tst.txt", { noise: 1e-12, trimsZeros: true })),
);
show("numbers of uneven length", uneven, beside(uneven));
const csv = medianSeconds(diff(write("base.csv", {}), write("tst.csv", { noise: 1e-12 })));
show("noisy pair as CSV", csv, beside(csv));

for (const extension of process.env.DIFF_GIGABYTE ? ["txt", "csv"] : []) {
  const megabytes = 10 * MEGABYTES;
  const [a, b] = [
    write(`base.${extension}`, { megabytes }),
    write(`tst.${extension}`, { megabytes, noise: 1e-12 }),
  ];
  const seconds = medianSeconds(diff(a, b), 3);
  show(`noisy pair, ${megabytes} MB of .${extension}`, seconds, `${beside(seconds)}; ${memory(diff(a, b))}`);
  for (const path of [a, b]) rmSync(path);
}
