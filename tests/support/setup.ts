// Runs before each test file. Files share a process, so each must leave it as it was.
import { afterAll, vi } from "vitest";
// Tests that call the harness without its command line need the kinds of scenario too.
import "../../harness/app/kinds.ts";

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.useRealTimers();
});
