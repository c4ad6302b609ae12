import { fileURLToPath } from "node:url";
import type { Task } from "../../run/plan.ts";
import type { Selected } from "../../run/select/open.ts";
import { messageOf } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { printWarnings } from "../cli/print-warnings.ts";
import { contextFlags } from "../cli/selection-options.ts";
import { brokenScript, ctestScript } from "./script.ts";

interface ScriptOptions {
  outputDir?: string;
  engine?: string;
  variant?: string;
  feature?: string[];
}

/** The tests run in today's folder, so the paths in the flags keep their meaning. */
export async function printCTestScript(
  { outputDir, engine, variant, feature = [] }: ScriptOptions,
  select: () => Promise<{ selected: Selected; tasks: Task[] }>,
): Promise<number> {
  const { selected, tasks } = await select().catch((error: unknown) => {
    // Whoever redirects this to a file must not be left with an empty one, which would pass.
    process.stdout.write(brokenScript(messageOf(error)));
    throw error;
  });
  const start = [
    process.execPath,
    fileURLToPath(import.meta.resolve("#dist/cli.js")),
    "run",
    "--ctest",
    ...contextFlags({ config: selected.project.configPath, outputDir, variant }),
    ...(engine === undefined ? [] : [`--engine=${engine}`]),
    ...feature.map((name) => `--feature=${name}`),
  ];
  process.stdout.write(ctestScript(tasks, start, process.cwd()));
  printWarnings(selected.warnings ?? []);
  return EXIT.ok;
}
