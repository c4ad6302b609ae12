import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { suiteIn } from "../../../analyse/adopt/layouts.ts";
import { ownCommand } from "../../../exec/own-command.ts";
import { CONFIG_NAMES } from "../../../project/config/load.ts";
import { STATE_FOLDER } from "../../../project/config/project.ts";
import { runSelected } from "../../../run/run.ts";
import { openSelection } from "../../../run/select/open.ts";
import { causeOf, InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { relativePath, staysInside } from "../../../support/files.ts";
import { quoteArgument } from "../../../support/shell-words.ts";
import { defineCommand, numberOption } from "../command.ts";

const configText = () => `{${schemaLine()}
  "suites": [
    {
      "name": "main",
      "include": ["scenarios/**/*.in"],
      "engine": "study",
      "tolerance": { "rel": 1e-9 }
    }
  ]
}
`;

const SCENARIO = `#@ tags=fast,example
# Walks the Rosenbrock function from (-1, 1) to its minimum, 0 at (1, 1).
method
  vector_parameter_study
    final_point = 1.0 1.0
    num_steps = 4
variables
  continuous_design = 2
    initial_point = -1.0 1.0
interface
  direct
    analysis_drivers = 'rosenbrock'
responses
  objective_functions = 1
  no_gradients
  no_hessians
`;

const CONFIG_FILE = "basecheck.config.json";
const SCENARIO_FILE = "scenarios/example.in";
const BASELINE_FILE = "baselines/example.base";

export default defineCommand({
  options: (yargs) =>
    yargs
      .parserConfiguration({ "populate--": true, "parse-positional-numbers": false })
      .options({
        adopt: {
          describe: "Write a config for the inputs and references here; the command follows --",
          type: "boolean",
        },
        budget: numberOption(
          "budget",
          "With --adopt: the seconds that the engine may run in all; 240 when unset",
          { min: 1 },
        ),
        jobs: {
          ...numberOption("jobs", "With --adopt: how many cases run at once", { min: 1, whole: true }),
          alias: "j",
        },
        example: { describe: "Write the example, though this folder seems to hold a suite", type: "boolean" },
      })
      .example("$0 init && $0 run", "Start a suite in this folder, and run it")
      .example("$0 init --adopt -- ccx {name}", "Adopt the suite that lies in this folder"),

  async run(options) {
    const command = [options["--"] ?? []].flat().map(String);
    if (options.adopt) return (await import("../adopt-suite.ts")).adoptSuite(command, options);
    if (command.length > 0 || (options.budget ?? options.jobs) !== undefined)
      throw new InputError("a command, --budget and --jobs need --adopt");
    const taken = [...CONFIG_NAMES, SCENARIO_FILE, BASELINE_FILE].find((file) => existsSync(file));
    if (taken) throw new InputError("it exists already, so init changes nothing here", { file: taken });
    const suite = options.example ? undefined : suiteIn(process.cwd());
    const hint =
      suite &&
      `This folder has ${suite.count} inputs named ${suite.namePattern} with references. To adopt them:\n  basecheck init --adopt -- PROGRAM {input}`;
    // A project's few golden files are no reason to refuse.
    if (suite?.fillsFolder)
      throw new InputError(`${hint}\nNothing was written; "basecheck init --example" writes the example.`);
    try {
      for (const [file, text] of Object.entries({ [SCENARIO_FILE]: SCENARIO, [CONFIG_FILE]: configText() })) {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, text, { flag: "wx" });
      }
      ignoreState();
    } catch (error) {
      throw new InputError(`cannot write in this folder: ${causeOf(error)}`);
    }
    const selected = await openSelection({ names: [SCENARIO_FILE] });
    const { accepted, cases, warnings } = await runSelected(selected, { update: true }, () => {});
    if (accepted.length === 0)
      throw new InputError(`the example gave no baseline: ${warnings[0] ?? cases[0]?.message}`);

    console.log(`Wrote ${CONFIG_FILE}, ${SCENARIO_FILE} and ${BASELINE_FILE}; git ignores ${STATE_FOLDER}/.`);
    const run = [...ownCommand(), "run"].map(quoteArgument).join(" ");
    console.log(`Next: "${run}". To test your own program, put this in the config:`);
    console.log('  "engine": { "command": ["./build/solver", "{input}"] }');
    if (hint) console.log(`${hint}\nDelete ${CONFIG_FILE} first.`);
    return EXIT.ok;
  },
});

/** Lets editors complete the config. Only a copy within the project has a path that holds on every machine. */
function schemaLine(): string {
  const installed = "node_modules/basecheck/dist/schema.json";
  const own = relativePath(process.cwd(), fileURLToPath(import.meta.resolve("#dist/schema.json")));
  const path = [installed, own].find((candidate) => staysInside(candidate) && existsSync(candidate));
  return path === undefined ? "" : `\n  "$schema": ${JSON.stringify(`./${path}`)},`;
}

function ignoreState(): void {
  const text = existsSync(".gitignore") ? readFileSync(".gitignore", "utf8") : "";
  if (text.split(/\r?\n/).some((line) => line.trim().replaceAll("/", "") === STATE_FOLDER)) return;
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  appendFileSync(
    ".gitignore",
    `${text === "" || text.endsWith("\n") ? "" : newline}${STATE_FOLDER}/${newline}`,
  );
}
