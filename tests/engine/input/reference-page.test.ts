import { expect, test } from "vitest";
import { childrenOf, descendantsOf, spellingsOf } from "../../../engine/input/keyword.ts";
import { KEYWORD_TABLE } from "../../../engine/input/table.ts";
import { referencePage } from "../../../engine/output/reference-page.ts";

test('the reference page is current ("npm run docs:keywords" rewrites it)', async () => {
  await expect(referencePage(KEYWORD_TABLE)).toMatchFileSnapshot("../../../docs/study-engine/keywords.md");
});

test("no two keywords under one parent share a spelling, and none hides a block", () => {
  const blocks = KEYWORD_TABLE.map(({ name }) => name);
  for (const parent of KEYWORD_TABLE.flatMap((block) => [block, ...descendantsOf(block)])) {
    const spellings = [...childrenOf(parent).flatMap(spellingsOf), ...blocks];
    expect(
      spellings.filter((name, i) => spellings.indexOf(name) !== i),
      parent.name,
    ).toEqual([]);
  }
});
