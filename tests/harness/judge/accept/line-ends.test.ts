import { expect, test } from "vitest";
import { hashesInCheckouts } from "../../../../harness/judge/accept/line-ends.ts";
import { hashOfData } from "../../../../harness/support/content.ts";
import { suite } from "../../../support/suite.ts";

const crlf = (text) => text.replaceAll("\n", "\r\n");
const SCRIPT = "#@ matrix n=1,2\n#@ files=plain.txt,dos.txt\ncat plain.txt; echo n $N\n";

test("a checkout with CRLF accepts the results of one with LF, unless the text changed", () => {
  const project = suite({ "a.in": SCRIPT, "scenarios/plain.txt": "1.5\n", "scenarios/dos.txt": "x\r\n" });
  project.run("run", "--update");
  project.write({ "scenarios/plain.txt": "2.5\n" });
  expect(project.run("run").code).toBe(1);
  const baseline = project.read("baselines/a.base");
  project.write({ "scenarios/a.in": crlf(SCRIPT) });

  project.write({ "scenarios/plain.txt": crlf("2.6\n") });
  expect(project.run("accept").stderr).toContain("the scenario or its files changed");
  project.write({ "scenarios/plain.txt": crlf("2.5\n") });
  project.write({ "baselines/a.base": crlf(baseline.replaceAll("1.5", "1.6")) });
  expect(project.run("accept").stderr).toContain("its baseline changed");

  project.write({ "baselines/a.base": crlf(baseline) });
  expect(project.run("accept").code).toBe(0);
  expect(project.read("baselines/a.base").replaceAll("\r", "")).toBe(baseline.replaceAll("1.5", "2.5"));
});

test("line ends are converted across chunks, and never in binary data", async () => {
  const start = "x".repeat((1 << 20) - 1);
  const project = suite({ "big.txt": `${start}\r\nlast\r` });
  expect(await hashesInCheckouts({ path: project.path("big.txt") })).toEqual(
    [`${start}\nlast\r`, `${start}\r\nlast\r`].map((text) => hashOfData(text)),
  );
  const bytes = Buffer.from("\0\r\n");
  expect(await hashesInCheckouts({ bytes })).toEqual([hashOfData(bytes), hashOfData(bytes)]);
});
