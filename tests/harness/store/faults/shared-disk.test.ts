import { existsSync, renameSync } from "node:fs";
import { hostname } from "node:os";
import { expect, test, vi } from "vitest";
import { Workspace } from "../../../../harness/exec/workspace.ts";
import { newProject } from "../../../support/project.ts";

vi.mock("node:os", async (original) => ({ ...(await original()), hostname: vi.fn() }));

const NO_SUCH_PROCESS = 2 ** 30;

test("a run clears the dead runs of its own machine, and not those of one with a like name", () => {
  const { root: state } = newProject();
  const openOn = (machine) => {
    hostname.mockReturnValue(machine);
    return new Workspace({ state }).folder;
  };
  const folder = openOn("compute-node-001");
  const other = folder.replace(new RegExp(`-${process.pid}-(?=\\w+$)`), `-${NO_SUCH_PROCESS}-`);
  renameSync(folder, other);
  openOn("compute-node-002");
  expect(existsSync(other)).toBe(true);
  openOn("compute-node-001");
  expect(existsSync(other)).toBe(false);
});
