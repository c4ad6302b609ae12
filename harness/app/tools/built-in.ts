import { readFileSync } from "node:fs";
import { causeOf, InputError } from "../../support/errors.ts";
import { decodeText, printable } from "../../support/text.ts";

export interface Tool {
  description: string;
  /** Returns the exit code. */
  run(args: string[]): Promise<number>;
}

export const BUILT_IN_TOOLS: Record<string, Tool> = {
  tokens: dumpTool("dumpTokens", "Print the tokens of a study FILE, each with its place and kind"),
  tree: dumpTool("dumpTree", "Print a study FILE as it is parsed, with abbreviations written out"),
};

function dumpTool(dump: "dumpTokens" | "dumpTree", description: string): Tool {
  return {
    description,
    async run([file, ...rest]) {
      if (file === undefined || rest.length > 0)
        throw new InputError("this tool takes one file, or - for stdin");
      const engine = await import("../../../engine/index.ts");
      try {
        process.stdout.write(
          printable(engine[dump](decodeText(readFileSync(file === "-" ? 0 : file)), file)),
        );
        return 0;
      } catch (error) {
        if (error instanceof engine.StudyError) throw new InputError(error.message);
        throw new InputError(`cannot read it: ${causeOf(error)}`, { file });
      }
    },
  };
}
