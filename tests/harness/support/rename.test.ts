import { renameSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { rename } from "../../../harness/support/files.ts";

vi.mock("node:fs", async (original) => ({ ...(await original<object>()), renameSync: vi.fn() }));

const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test("a rename is tried again while the file is held, but not for ever, and not for other faults", () => {
  const system = vi.mocked(renameSync);
  system.mockImplementationOnce(failWith("EPERM")).mockImplementationOnce(failWith("EBUSY"));
  rename("a", "b", 2);
  expect(system).toHaveBeenCalledTimes(3);
  system.mockImplementation(failWith("EBUSY"));
  expect(() => rename("a", "b", 1)).toThrow("EBUSY");
  system.mockClear().mockImplementation(failWith("ENOENT"));
  expect(() => rename("a", "b", 2)).toThrow("ENOENT");
  expect(system).toHaveBeenCalledTimes(1);
});
