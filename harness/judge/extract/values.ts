import type { NamedValue } from "../../project/config/values.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import type { FilterLog } from "./filter-log.ts";
import { textBlocks } from "./text-blocks.ts";
import { type ValueLine, ValueSearch } from "./value-search.ts";

/** One line, `name = text`, for each value that is found in a text file. */
export async function extractValues(
  values: NamedValue[],
  content: Content,
  output: string,
  log?: FilterLog,
): Promise<string> {
  const report = ({ text, number, picks }: ValueLine) => log?.picked(text, number, picks);
  const searches = values.map((value) => new ValueSearch(value, report));
  let number = 0;
  for await (const block of textBlocks(content, output)) {
    const texts = block.text.split(/\r\n?|\n/);
    if (texts.at(-1) === "") texts.pop();
    for (const text of texts) {
      const line: ValueLine = { text, number: ++number, picks: [] };
      for (const search of searches) search.see(line);
      if (line.picks.length === 0) report(line);
    }
  }
  for (const search of searches) search.endBlock();
  const lines = searches.flatMap(({ found }) => found.map(({ line }) => line));
  if (lines.every(({ picks }) => picks.length === 0)) {
    const names = values.map(({ name }) => name).join(", ");
    throw new CaseError(`none of the values is found in ${output}: ${names}`);
  }
  for (const line of new Set(lines)) if (line.picks.length > 0) report(line);
  log?.listed?.(lines.map((line) => line.number));
  return searches
    .flatMap(({ value, found }) => found.map(({ text }) => `${value.name} = ${text}\n`))
    .join("");
}
