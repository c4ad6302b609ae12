import { spawn } from "node:child_process";
import fs, { mkdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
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

// Root may write anywhere, so the refusal is simulated.
test.each(["EACCES", "EROFS"])("a folder that refuses the lock with %s is not tried again", async (code) => {
  const project = newProject({ file: "old" });
  const realMkdir = fs.mkdirSync;
  let tries = 0;
  const mkdir = vi.spyOn(fs, "mkdirSync").mockImplementation((path, options) => {
    if (!String(path).endsWith(".lock") || ++tries > 1) return realMkdir(path, options);
    throw Object.assign(new Error("read-only"), { code });
  });
  onTestFinished(() => mkdir.mockRestore());
  await expect(withLock(project.path("file"), async () => {})).rejects.toMatchObject({ code });
  expect(tries).toBe(1);
});
