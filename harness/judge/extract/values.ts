import type { NamedValue } from "../../project/config/values.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import type { FilterLog } from "./filter-log.ts";
import { textBlocks } from "./text-blocks.ts";

/** A line, and the values that are taken from it so far. */
interface Line {
  text: string;
  number: number;
  picks: string[];
}

/** One line, `name = text`, for each value that is found in a text file. */
export async function extractValues(
  values: NamedValue[],
  content: Content,
  output: string,
  log?: FilterLog,
): Promise<string> {
  const searches = values.map((value) => ({
    ...value,
    pattern: new RegExp(value.match, "g"),
    found: [] as { text: string; line: Line }[],
  }));
  const report = ({ text, number, picks }: Line) => log?.picked(text, number, picks);
  let number = 0;
  for await (const block of textBlocks(content, output)) {
    const texts = block.text.split(/\r\n?|\n/);
    if (texts.at(-1) === "") texts.pop();
    for (const text of texts) {
      const line: Line = { text, number: ++number, picks: [] };
      for (const { pick, pattern, found } of searches) {
        // Most lines hold no value, and `search` is much cheaper than `matchAll`.
        if (text.search(pattern) < 0) continue;
        for (const [whole, ...groups] of text.matchAll(pattern)) {
          if (pick === "first" && found.length > 0) break;
          const picked = groups.length > 0 ? groups.join(" ") : whole;
          line.picks.push(picked);
          const earlier = pick === "last" ? found.pop() : undefined;
          earlier?.line.picks.splice(earlier.line.picks.indexOf(earlier.text), 1);
          if (earlier?.line.picks.length === 0) report(earlier.line);
          found.push({ text: picked, line });
        }
      }
      if (line.picks.length === 0) report(line);
    }
  }
  const lines = searches.flatMap(({ found }) => found.map(({ line }) => line));
  if (lines.length === 0) {
    const names = values.map(({ name }) => name).join(", ");
    throw new CaseError(`none of the values is found in ${output}: ${names}`);
  }
  for (const line of new Set(lines)) report(line);
  log?.listed?.(lines.map((line) => line.number));
  return searches.flatMap(({ name, found }) => found.map(({ text }) => `${name} = ${text}\n`)).join("");
}
