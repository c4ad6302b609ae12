import type { NamedValue } from "../../project/config/values.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { textBlocks } from "./text-blocks.ts";

/** One line, `name = text`, for each value that is found in a text file. */
export async function extractValues(values: NamedValue[], content: Content, output: string): Promise<string> {
  const searches = values.map((value) => ({
    ...value,
    pattern: new RegExp(value.match, "g"),
    found: [] as string[],
  }));
  for await (const { text } of textBlocks(content, output)) {
    for (const line of text.split(/\r\n?|\n/)) {
      for (const { name, pick, pattern, found } of searches) {
        for (const [whole, ...groups] of line.matchAll(pattern)) {
          if (pick === "last") found.length = 0;
          if (pick === "first" && found.length > 0) break;
          found.push(`${name} = ${groups.length > 0 ? groups.join(" ") : whole}\n`);
        }
      }
    }
  }
  const text = searches.flatMap(({ found }) => found).join("");
  if (text !== "") return text;
  throw new CaseError(
    `none of the values is found in ${output}: ${values.map(({ name }) => name).join(", ")}`,
  );
}
