// `basecheck diff` on two arrays of 25 million doubles, as whole processes, beside h5diff and nccmp.
// Needs GNU time, and a Python with NumPy and netCDF4, which PYTHON names. ARRAYS_LARGE=1 adds ten times the size.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import {
  BASECHECK,
  execute,
  isInstalled,
  medianUsage,
  type Run,
  scratchFolder,
  type Usage,
} from "./measure.ts";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const ROWS = 5000;
const folder = scratchFolder();

/** Writes a block of rows at a time. Each value is off by up to `noise`, relatively, and by `bias` besides. */
const WRITER = `
import sys, netCDF4, numpy as np
path, rows, noise, bias = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4])
if path.endswith(".npy"):
    array = np.lib.format.open_memmap(path, "w+", "f8", (rows, 5000))
else:
    file = netCDF4.Dataset(path, "w", format="NETCDF4" if path.endswith("4") else "NETCDF3_64BIT_OFFSET")
    file.set_fill_off()
    array = file.createVariable("T", "f8", (file.createDimension("y", rows), file.createDimension("x", 5000)))
values, jitter = np.random.default_rng(1), np.random.default_rng(2)
for row in range(0, rows, 500):
    array[row:row + 500] = values.normal(size=(500, 5000)) * (1 + bias + noise * jitter.uniform(-1, 1, (500, 5000)))
array.flush() if path.endswith(".npy") else file.close()
`;

function write(name: string, rows: number, noise = 0, bias = 0): string {
  const path = join(folder, name);
  execute({ command: [PYTHON, "-c", WRITER, path, ...[rows, noise, bias].map(String)] });
  return path;
}

function withPair(ending: string, rows: number, work: (base: string, tst: string) => void): void {
  const files = [write(`base.${ending}`, rows), write(`tst.${ending}`, rows, 1e-12)] as const;
  work(...files);
  for (const file of files) rmSync(file);
}

const diff = (...args: string[]): Run => ({ command: [...BASECHECK, "diff", ...args] });

function show(work: string, run: Run, ours?: Usage): Usage {
  const usage = medianUsage(run);
  const { seconds, cpuSeconds, megabytes } = usage;
  const figures = `${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB`;
  const ratios =
    ours &&
    `; basecheck takes ${(ours.seconds / seconds).toFixed(2)} times as long, ` +
      `and ${(ours.cpuSeconds / cpuSeconds).toFixed(2)} times the CPU`;
  console.log(`${work.padEnd(36)} ${figures}${ratios ?? ""}`);
  return usage;
}

function besidePeers(format: string, ending: string, rows: number): void {
  withPair(ending, rows, (base, tst) => {
    const ours = show(`noisy pair, ${format}`, diff(base, tst, "--rel", "1e-9"));
    // Its tolerance is in percent.
    if (isInstalled("nccmp")) show("  nccmp", { command: ["nccmp", "-d", "-T", "1e-7", base, tst] }, ours);
    if (isInstalled("h5diff") && ending === "nc4")
      show("  h5diff", { command: ["h5diff", "-p", "1e-9", base, tst] }, ours);
  });
}

if (isInstalled("time") && spawnSync(PYTHON, ["-c", "import netCDF4"]).status === 0) {
  besidePeers("classic NetCDF", "nc", ROWS);
  besidePeers("NetCDF-4 (HDF5)", "nc4", ROWS);
  withPair("npy", ROWS, (base, tst) => {
    show("noisy pair, .npy", diff(base, tst, "--rel", "1e-9"));
    show("  under ulp", diff(base, tst, "--ulp", "100000"));
    show("  under absOfMax", diff(base, tst, "--abs-of-max", "1e-9"));
    show("  under l2", diff(base, tst, "--l2", "1e-9"));
    show("  every value wrong", { ...diff(base, write("tst.npy", ROWS, 1e-12, 1e-3)), exitCode: 1 });
  });
  if (process.env.ARRAYS_LARGE) {
    besidePeers("ten times, classic", "nc", 10 * ROWS);
    besidePeers("ten times, NetCDF-4", "nc4", 10 * ROWS);
  }
} else console.log(`Left out: it needs GNU time, and netCDF4 in ${PYTHON}.`);
