import * as z from "zod";
import { type Rule, type Tolerance, toleranceSchema } from "../../compare/settings.ts";
import type { Content } from "../../support/content.ts";
import { CaseError } from "../../support/errors.ts";
import { regexSchema } from "../../support/validate.ts";
import { escapeRegex, wildcard } from "../../support/wildcard.ts";
import { textBlocks } from "./text-blocks.ts";

export const valueSchema = z.strictObject({
  name: z.string().regex(/^[^\s=]+$/, "a value's name has no blanks and no ="),
  match: regexSchema.describe("Finds the value in a line: its groups, or the whole match if it has none."),
  pick: z.enum(["first", "last", "all"]).optional().describe("Which matches count. The default is all."),
  output: z.string().optional().describe("Look only in the outputs with this name; * is a wildcard."),
  tolerance: toleranceSchema.optional(),
});

export type NamedValue = z.output<typeof valueSchema>;

export function valuesFor(output: string, values: NamedValue[] = []): NamedValue[] {
  // Of two with one name, the nearer wins.
  const byName = new Map(values.map((value) => [JSON.stringify([value.name, value.output]), value]));
  return [...byName.values()].filter(
    (value) => value.output === undefined || wildcard(value.output).test(output),
  );
}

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

/** A rule for each value, so that it has its tolerance, and so that one which is never found gets a warning. */
export function rulesOfValues(values: NamedValue[], inherited: Tolerance): Rule[] {
  return values.map(({ name, tolerance = inherited }) => ({
    lines: `^${escapeRegex(name)} = `,
    ...tolerance,
  }));
}
