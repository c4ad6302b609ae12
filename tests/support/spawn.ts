import { afterEach, beforeEach, vi } from "vitest";

export const WAYS_TO_SPAWN = process.platform === "linux" ? ["native", "node"] : ["node"];

/** Has each command line that these tests run start its programs in that way. */
export function useSpawn(way) {
  beforeEach(() => void vi.stubEnv("BASECHECK_SPAWN", way));
  afterEach(() => void vi.unstubAllEnvs());
}
