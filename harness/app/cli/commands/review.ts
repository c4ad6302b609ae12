import { EXIT } from "../../../support/exit-codes.ts";
import { splitCommand } from "../../../support/shell-words.ts";
import { plural } from "../../../support/text.ts";
import { DiffTool } from "../../review/diff-tool.ts";
import { itemsToReview, type ReviewItem, review } from "../../review/review.ts";
import { openTerminal } from "../../review/terminal.ts";
import { defineCommand, textOption } from "../command.ts";
import { selectionOptions } from "../selection-options.ts";
import { ACCEPT_OPTIONS, openResults } from "./accept.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options(ACCEPT_OPTIONS)
      .option("tool", textOption("The diff tool's command; BASECHECK_DIFF_TOOL, or else git's, when unset"))
      .option("rejected", { describe: "Show the cases that were rejected too", type: "boolean" })
      .example("$0 review", "Every case that failed, worst first")
      .example("$0 review --tool 'code --wait --diff'", "With a diff tool of your own"),

  async run(options) {
    const command = splitCommand(options.tool ?? process.env.BASECHECK_DIFF_TOOL ?? "");
    const { proposals, ...stores } = await openResults(options);
    const items = await itemsToReview(proposals, stores, options.force);
    const shown = items.filter(({ decision }) => options.rejected || decision !== "rejected");
    if (shown.length === 0) {
      const hint = `; --rejected shows the ${plural(items.length, "rejected case")}`;
      console.log(`Nothing to review${items.length > 0 ? hint : ""}`);
      return items.length > 0 ? EXIT.failed : EXIT.ok;
    }

    const terminal = openTerminal();
    const tool = new DiffTool(command.length > 0 ? command : undefined);
    const { minimal, force } = options;
    const reviewing = review(shown, { ...stores, terminal, tool, minimal, force });
    const interrupted = await reviewing.finally(() => tool.close());
    const count = (decision: ReviewItem["decision"]) =>
      items.filter((item) => item.decision === decision).length;
    console.log(`\n${count("accepted")} accepted, ${count("rejected")} rejected, ${count(undefined)} left`);
    if (interrupted) return EXIT.interrupted;
    return count("accepted") === items.length ? EXIT.ok : EXIT.failed;
  },
});
