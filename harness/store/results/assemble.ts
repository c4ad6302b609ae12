import { renameSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Scenario } from "../../project/case.ts";
import { formatParts } from "../baselines/write.ts";
import type { ResultStore } from "./store.ts";

/** Joins the last outputs of a scenario's cases into one `.tst` with the headings of its `.base`, for people to read. */
export async function assembleTst(scenario: Scenario, store: ResultStore, tempPath: string): Promise<void> {
  const parts = scenario.cases
    .flatMap((testCase) => store.readAll(testCase))
    .flatMap((result) =>
      result.outputs
        .filter(({ tst }) => tst)
        .map(({ name }) => ({
          case: result.name,
          output: name,
          content: { path: store.tstIn(result, name) },
        })),
    );
  const pointAt = async (_: unknown, content: object) =>
    "path" in content ? basename(String(content.path)) : "";
  await writeFile(tempPath, formatParts(parts, pointAt));
  renameSync(tempPath, store.pathOf({ scenario: scenario.id, name: "" }, "tst"));
}
