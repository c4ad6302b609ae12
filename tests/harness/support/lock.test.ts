import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { withLock, withLockSync } from "../../../harness/support/lock.ts";
import { newProject } from "../../support/project.ts";

test.each([withLock, withLockSync])(
  "%o waits for another process's lock, and frees its own after an error",
  async (lock) => {
    const project = newProject({ file: "old" });
    mkdirSync(project.path("file.lock"));
    spawn("sh", ["-c", "sleep 0.2; printf new > file; rmdir file.lock"], { cwd: project.root });
    const work = () => {
      throw new Error(`it read ${project.read("file")}`);
    };
    await expect(async () => lock(project.path("file"), work)).rejects.toThrow("it read new");
    expect(project.exists("file.lock")).toBe(false);
  },
);
