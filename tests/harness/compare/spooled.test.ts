import { fstatSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { spooled } from "../../../harness/compare/input/spooled.ts";

vi.mock("node:fs", { spy: true });

test.skipIf(process.platform === "win32")(
  "other users cannot read a large stream's temporary file",
  async () => {
    const reader = await spooled("large", [Buffer.alloc(9 << 20)]);
    reader.close();
    const { value: stats } = vi.mocked(fstatSync).mock.results.at(-1);
    expect(stats.size).toBe(9 << 20);
    expect(stats.mode & 0o777).toBe(0o600);
  },
);
