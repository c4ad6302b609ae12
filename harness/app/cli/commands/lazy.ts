import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  JOB_FILES,
  type LazyJob,
  listJobs,
  openLazyDriver,
  retryFailed,
  StudyError,
  wrap,
} from "../../../../engine/index.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { printable } from "../../../support/text.ts";
import { defineCommand, listOption, numberOption, textOption } from "../command.ts";

const DEFAULT_NAME = "lazy_driver";
const POLL_MS = 250;

/** The options that belong to each action. */
const ACTIONS = {
  wrap: {
    name: textOption(`The script to write (${DEFAULT_NAME})`),
    "fail-value": textOption("What stands in for a result that is not there yet (NaN)"),
    inputs: listOption("The variables that the driver expects, separated by commas"),
    outputs: listOption("The responses that it gives, in order"),
    link: listOption("Link this file or pattern into each job's folder"),
    copy: listOption("Copy this file or pattern into each job's folder"),
    "max-running": numberOption("max-running", "Leave further jobs to a later run", { min: 1, whole: true }),
    system: { describe: "Run the driver string through the shell", type: "boolean" },
    verbatim: { describe: "Do not add the two file names as arguments", type: "boolean" },
  },
  status: {
    wait: { describe: "First wait until no job is running", type: "boolean" },
    json: { describe: "Print JSON", type: "boolean" },
  },
  retry: {},
} as const;

export default defineCommand({
  options: (yargs) =>
    yargs
      .positional("action", {
        describe: "wrap: make a driver lazy. status: show its jobs. retry: let failed jobs start again",
        choices: ["wrap", "status", "retry"] as const,
        demandOption: true,
      })
      .positional("driver", {
        describe: `For wrap, the driver string, in quotes. Otherwise the lazy driver (${DEFAULT_NAME})`,
        type: "string",
      })
      .options({ ...ACTIONS.wrap, ...ACTIONS.status })
      .group(Object.keys(ACTIONS.wrap), "For wrap:")
      .group(Object.keys(ACTIONS.status), "For status:"),

  async run(options) {
    const { action, driver } = options;
    for (const name of Object.keys({ ...ACTIONS.wrap, ...ACTIONS.status })) {
      if (name in options && !(name in ACTIONS[action]))
        throw new InputError(`"lazy ${action}" has no option --${name}`);
    }
    try {
      if (action === "status") return await status(driver ?? DEFAULT_NAME, options);
      if (action === "retry") return retry(driver ?? DEFAULT_NAME);
      if (!driver) throw new InputError('Name the driver to wrap: basecheck lazy wrap "python3 simulate.py"');
      const name = options.name ?? DEFAULT_NAME;
      const settings = {
        driver: { text: driver, shell: options.system ?? false, verbatim: options.verbatim ?? false },
        failValue: options.failValue ?? "NaN",
        inputs: names(options.inputs),
        outputs: names(options.outputs),
        linkFiles: options.link ?? [],
        copyFiles: options.copy ?? [],
        maxRunning: options.maxRunning,
      };
      process.stdout.write(wrap(name, settings, process.cwd()));
      console.error(
        `\nUse this block in the study. Run it to start the jobs, and again to collect their results.`,
      );
      console.error(`In between: basecheck lazy status ${name}`);
      return EXIT.ok;
    } catch (error) {
      throw error instanceof StudyError ? new InputError(error.message) : error;
    }
  },
});

function names(lists: string[] = []): string[] {
  return lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
}

async function status(script: string, { wait = false, json = false }): Promise<number> {
  const lazy = openLazyDriver(script);
  let jobs = listJobs(lazy);
  const count = (state: LazyJob["state"]): number => jobs.filter((job) => job.state === state).length;
  while (wait && count("running") > 0) {
    await sleep(POLL_MS + jobs.length);
    jobs = listJobs(lazy);
  }
  const counts = { running: count("running"), done: count("done"), failed: count("failed") };
  const rows = jobs.map(({ evaluations, state, reason, started, ended, folder }) => {
    return { evaluations, state, reason, started, ended, log: relative(".", join(folder, JOB_FILES.log)) };
  });

  if (json) console.log(JSON.stringify({ version: 1, ...counts, jobs: rows }, null, 2));
  else {
    for (const { evaluations, state, reason, log } of rows) {
      const span = evaluations.length > 1 ? `${evaluations[0]}..${evaluations.at(-1)}` : evaluations.join();
      console.log(printable(`${state.padEnd(7)}  evaluation ${span.padEnd(4)}  ${log}`));
      if (reason) console.log(printable(`         ${reason}`));
    }
    console.log(`${counts.running} running, ${counts.done} done, ${counts.failed} failed`);
    if (counts.failed > 0)
      console.log(printable(`To start the failed ones again: basecheck lazy retry ${script}`));
  }
  return counts.failed > 0 ? EXIT.failed : EXIT.ok;
}

function retry(script: string): number {
  const { length } = retryFailed(openLazyDriver(script));
  console.log(
    length
      ? `The next run of the study starts ${length} failed ${length === 1 ? "job" : "jobs"} again.`
      : "No job has failed.",
  );
  return EXIT.ok;
}
