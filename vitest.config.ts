import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import glob from "fast-glob";
import { defineConfig } from "vitest/config";

// Many tests start the real program, and a busy CI machine must not fail them.
const shared = { testTimeout: 120_000, hookTimeout: 120_000, setupFiles: ["tests/support/setup.ts"] };
// These use no network, and reading extra certificates would slow each of their thousands of Node processes.
const own = { ...shared, env: { NODE_EXTRA_CA_CERTS: "" } };

const OWN = "tests/**/*.test.ts";
const EXTERNAL = "tests/external/**/*.test.ts";
// The longest files, which `npm run test:slow` runs, so that `npm test` stays under five minutes on two cores.
const SLOW = [
  "analyse/adopt/adopt",
  "analyse/calibrate/command",
  "app/vitest/vitest",
  "compare/properties",
  "exec/process",
  "kinds/code/{baselines,unseen,verdicts}",
  "kinds/dakota/{arguments,running,verdicts}",
  "run/{planted/planted,processes,shards/merge}",
  "store/faults/faults",
].map((name) => `tests/harness/${name}.test.ts`);

// Loading the harness takes longer than most files' tests, so files share a process, unless they change its modules.
const changesModules = glob
  .sync(OWN, { cwd: import.meta.dirname, ignore: [EXTERNAL, ...SLOW] })
  .filter((file) => /\b(vi\.(mock|doMock|resetModules)|(kinds|runners)\.register)\(/.test(textOf(file)));

function textOf(file: string): string {
  return readFileSync(new URL(file, import.meta.url), "utf8");
}

export default defineConfig({
  test: {
    // One more than there are cores, as some tests only wait, for a timeout or a sleeping engine.
    maxWorkers: availableParallelism() + 1,
    globalSetup: ["tests/support/global-setup.ts"],
    projects: [
      {
        test: {
          name: "own",
          include: [OWN],
          exclude: [EXTERNAL, ...SLOW, ...changesModules],
          isolate: false,
          ...own,
        },
      },
      { test: { name: "own-isolated", include: changesModules, ...own } },
      { test: { name: "slow", include: SLOW, ...own } },
      // These need a program that npm does not install, such as Dakota or a compiler.
      { test: { name: "external", include: [EXTERNAL], ...shared } },
    ],
    coverage: { include: ["harness/**", "engine/**", "reporters/**"] },
  },
});
