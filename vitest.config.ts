import { defineConfig } from "vitest/config";

// Many tests start the real program, and a busy CI machine must not fail them.
const patience = { testTimeout: 120_000, hookTimeout: 120_000 };
// Tests that call the harness without its command line need the kinds of scenario too.
const shared = { ...patience, setupFiles: ["harness/app/kinds.ts"] };

export default defineConfig({
  test: {
    // Most tests wait for a program that they started, so the core that Vitest leaves free would idle.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "own",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/external/**"],
          // These use no network, and reading extra certificates would slow each of their thousands of Node processes.
          env: { NODE_EXTRA_CA_CERTS: "" },
          ...shared,
        },
      },
      // These need a program that npm does not install, such as Dakota or a compiler.
      { test: { name: "external", include: ["tests/external/**/*.test.ts"], ...shared } },
    ],
    coverage: { include: ["harness/**", "engine/**", "reporters/**"] },
  },
});
