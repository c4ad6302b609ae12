import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { RELEASE } from "./support.ts";

// A rename across the repository would change the program and its pins alike, and every other test would still pass.
test("the release's files are as they were committed; restore them, and never renew this hash", () => {
  const hash = createHash("sha256");
  for (const name of glob.sync("**", { cwd: RELEASE, dot: true }).sort())
    hash.update(name).update(readFileSync(join(RELEASE, name)));
  expect(hash.digest("hex")).toBe("d68035bb35f829c4b9c11f8301c4e3c460a7b6db889390dca370a1db1bf9cea9");
});
