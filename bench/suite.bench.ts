// The harness's own overhead: scenarios whose engine is `cat`, at -j2, beside CTest with numdiff and the bare spawns.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  BASECHECK,
  execute,
  isInstalled,
  medianSeconds,
  medianSecondsInTurn,
  peakMegabytes,
  type Run,
  scratchFolder,
} from "./measure.ts";

const COUNT = 2000;
const PER_FOLDER = 100;

/** Every baseline differs from its output in the last digits, so that each case needs the comparator. */
function makeSuite(count: number): string {
  const root = scratchFolder();
  const ids = Array.from({ length: count }, (_, n) => `d${Math.floor(n / PER_FOLDER)}/case${n}`);
  for (const [n, id] of ids.entries()) {
    for (const [folder, ending, factor] of [
      ["scenarios", "in", 1],
      ["baselines", "base", 1 + 1e-13],
    ] as const) {
      if (n % PER_FOLDER === 0) mkdirSync(join(root, folder, id, ".."), { recursive: true });
      const rows = Array.from(
        { length: 10 },
        (_, step) => `step ${step} ${Math.sqrt(n + step + 0.5) * factor}\n`,
      );
      writeFileSync(join(root, folder, `${id}.${ending}`), rows.join(""));
    }
  }
  const suites = [{ name: "cat", engine: { command: ["cat", "{input}"], files: [] } }];
  writeFileSync(join(root, "basecheck.config.json"), JSON.stringify({ suites }));
  const script = (id: string) =>
    `cat scenarios/${id}.in > scenarios/${id}.tst && numdiff -q -r 1e-9 baselines/${id}.base scenarios/${id}.tst`;
  writeFileSync(
    join(root, "CTestTestfile.cmake"),
    ids.map((id) => `add_test(${id} sh -c "${script(id)}")\n`).join(""),
  );
  writeFileSync(join(root, "inputs.txt"), ids.map((id) => `scenarios/${id}.in\n`).join(""));
  return root;
}

function show(what: string, seconds: number, ratio?: [peerSeconds: number, peer: string]): void {
  const beside = ratio ? `, ${(seconds / ratio[0]).toFixed(2)} of ${ratio[1]}` : "";
  console.log(`${what}: ${seconds.toFixed(3)} s${beside}`);
}

/** The calls of the main thread that name a file of the project, or use one that is open. Needs strace. */
function fileCalls(run: Run & { cwd: string }): number {
  const log = join(scratchFolder(), "calls");
  execute({ ...run, command: ["strace", "--decode-fds=path", "-o", log, ...run.command] });
  return readFileSync(log, "utf8")
    .split("\n")
    .filter((call) => call.includes(run.cwd)).length;
}

const cwd = makeSuite(COUNT);
const run = { command: [...BASECHECK, "run", "-j2"], cwd };
// A project of its own, because a cached run that follows an uncached one has every record to write.
const cached = { command: [...run.command, "--cache"], cwd: makeSuite(COUNT) };
const spawns = { command: ["xargs", "-a", "inputs.txt", "-n1", "-P2", "cat"], cwd };
const peers = isInstalled("ctest") && isInstalled("numdiff") ? [{ command: ["ctest", "-j2"], cwd }] : [];
for (const first of [run, cached]) execute(first);
const [ours = 0, hits = 0, floor = 0, ctest] = medianSecondsInTurn([run, cached, spawns, ...peers]);
show(`${COUNT} scenarios`, ours, [floor, `xargs -P2 cat (${floor.toFixed(2)} s)`]);
if (ctest) show(`${COUNT} scenarios`, ours, [ctest, `CTest with numdiff (${ctest.toFixed(2)} s)`]);
show("All cached", hits, [ours, "the uncached time"]);
if (isInstalled("strace")) {
  const [plain, fromCache] = [run, cached].map((each) => (fileCalls(each) / COUNT).toFixed(0));
  console.log(`System calls on files for each case: ${plain}, and ${fromCache} when it is cached`);
}

const large = { ...run, cwd: makeSuite(10 * COUNT) };
const megabytes = isInstalled("time") ? `, in ${peakMegabytes(large).toFixed(0)} MB` : "";
show(`${10 * COUNT} scenarios${megabytes}`, medianSeconds(large, 1), [ours, `the time of ${COUNT}`]);

const small = makeSuite(10);
const commands = [["list"], ["run", "d0/case1"]];
const [bare = 0, ...short] = medianSecondsInTurn(
  [[process.execPath, "-e", "0"], ...commands.map((args) => [...BASECHECK, ...args])].map((command) => ({
    command,
    cwd: small,
  })),
  21,
);
for (const [index, args] of commands.entries())
  show(`${args.join(" ")} in a small project`, short[index] ?? 0, [bare, `node -e 0 (${bare.toFixed(3)} s)`]);
