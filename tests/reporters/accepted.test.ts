import { expect, test } from "vitest";
import { junitReporter } from "../../reporters/junit.ts";
import { suiteInProcess } from "../support/in-process.ts";

test("what --update accepted is no failure in JUnit, and the rest still is", async () => {
  const summary = await suiteInProcess({ "a.in": "echo 1", "b.in": "exit 1" }).update();
  let xml = "";
  await junitReporter({ write: (text) => (xml += text) })({ type: "end", summary });
  expect(xml.match(/<failure [^>]*>/g)).toEqual([expect.stringContaining('type="fail"')]);
  expect(xml).toContain("was new, and is accepted");
});
