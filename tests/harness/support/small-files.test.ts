import { statSync, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { smallFileAt } from "../../../harness/support/small-files.ts";
import { newProject } from "../../support/project.ts";

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

function clockAt(time) {
  const clock = vi.spyOn(Date, "now").mockReturnValue(time);
  onTestFinished(() => clock.mockRestore());
}

test("a settled file is read once, and no caller can alter what the next gets", () => {
  const { path, remove } = newProject({ a: EVERY_BYTE });
  const stat = statSync(path("a"));
  clockAt(stat.ctimeMs + 5000);
  smallFileAt(path("a")).fill(0);
  remove("a");
  smallFileAt(path("a"), stat).fill(0);
  expect(smallFileAt(path("a"), stat)).toEqual(EVERY_BYTE);
  expect(smallFileAt(path("a"))).toBeUndefined();
});

test("a file that was just written is not kept, as the next write may leave its stamp alone", () => {
  const { path, write } = newProject({ a: "1" });
  const stat = statSync(path("a"));
  clockAt(stat.ctimeMs);
  smallFileAt(path("a"));
  write({ a: "2" });
  expect(String(smallFileAt(path("a"), stat))).toBe("2");
});

test("a change is seen, though it keeps the size and the time", async () => {
  const { path, write } = newProject({ a: "1" });
  utimesSync(path("a"), 1000, 1000);
  clockAt(Date.now() + 5000);
  expect(String(smallFileAt(path("a")))).toBe("1");
  await sleep(20);
  write({ a: "2" });
  utimesSync(path("a"), 1000, 1000);
  expect(String(smallFileAt(path("a")))).toBe("2");
});

test("a large file and a folder are left to the caller", () => {
  const { path, root } = newProject({ large: "x".repeat(20_000) });
  expect([smallFileAt(path("large")), smallFileAt(root)]).toEqual([undefined, undefined]);
});
