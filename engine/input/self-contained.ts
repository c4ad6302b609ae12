import { StudyInputError } from "../errors.ts";
import { Blocks } from "./blocks.ts";
import { parseInput } from "./table.ts";

/** Whether a study depends on nothing outside its folder: it starts no program, and names no file elsewhere. */
export function isSelfContained(text: string): boolean {
  try {
    const blocks = new Blocks(parseInput(text, "input"), "input");
    const values = blocks.all.flatMap((block) => [...block.walk()]).flatMap((entry) => entry.strings);
    const pointsOutside = (value: string) => /^([a-z]:)?[\\/~]|(^|[\\/])\.\.[\\/]/i.test(value);
    return blocks.named("interface").every((block) => block.has("direct")) && !values.some(pointsOutside);
  } catch (error) {
    if (error instanceof StudyInputError) return false;
    throw error;
  }
}
