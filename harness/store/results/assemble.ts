import { basename } from "node:path";
import type { Case, Scenario } from "../../project/case.ts";
import type { Content } from "../../support/content.ts";
import { replaceFileInChunks } from "../../support/replace-file.ts";
import { formatParts } from "../baselines/write.ts";
import type { ResultStore } from "./store.ts";

/** Joins the last outputs of a scenario's cases into one `.tst` with the headings of its `.base`, for people to read. */
export async function assembleTst(
  scenario: Scenario,
  cases: Case[],
  store: ResultStore,
  tempPath: string,
): Promise<void> {
  const parts = cases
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
  const pointAt = async (_: unknown, content: Content) => ("path" in content ? basename(content.path) : "");
  const target = store.pathOf({ scenario: scenario.id, name: "" }, "tst");
  await replaceFileInChunks(target, formatParts(parts, pointAt), { tempPath });
}
