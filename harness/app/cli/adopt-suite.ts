// `init --adopt`: writes what the trial of a suite found.

import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { adopt } from "../../analyse/adopt/adopt.ts";
import { configText } from "../../analyse/adopt/draft.ts";
import { describeAdoption } from "../../analyse/adopt/report.ts";
import { ownCommand } from "../../exec/own-command.ts";
import { CONFIG_NAMES } from "../../project/config/load.ts";
import { STATE_FOLDER } from "../../project/config/project.ts";
import { writeKnownFailures } from "../../store/known-failures.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-codes.ts";
import { interruptible } from "../../support/interrupt.ts";
import { quoteArgument } from "../../support/shell-words.ts";
import { printableLine } from "../../support/text.ts";

const CONFIG_FILE = "basecheck.config.json";
const FAILURES_FILE = "basecheck.known-failures.json";
const DEFAULT_BUDGET = 240;

export async function adoptSuite(
  command: string[],
  { budget = DEFAULT_BUDGET, jobs }: { budget?: number; jobs?: number },
  cwd = process.cwd(),
): Promise<number> {
  if (command.length === 0)
    throw new InputError(
      "--adopt needs the command that runs one case, as in: init --adopt -- ./solver {input}",
    );
  const folder = realpathSync(cwd);
  const taken = [...CONFIG_NAMES, FAILURES_FILE].find((file) => existsSync(resolve(folder, file)));
  if (taken) throw new InputError("it exists already, so init changes nothing here", { file: taken });

  const progress = (line: string) => console.error(printableLine(line));
  const adoption = await interruptible((signal) =>
    adopt(folder, command, { budget, jobs, signal, progress }),
  );
  const { guesses, knownFailures, results } = adoption;
  try {
    writeFileSync(resolve(folder, CONFIG_FILE), configText(guesses), { flag: "wx" });
    writeKnownFailures(resolve(folder, FAILURES_FILE), knownFailures, false);
  } catch (error) {
    throw new InputError(`cannot write in this folder: ${causeOf(error)}`);
  }
  const written = knownFailures.size > 0 ? `${CONFIG_FILE} and ${FAILURES_FILE}` : CONFIG_FILE;
  const run = [...ownCommand().map(quoteArgument), "run"].join(" ");
  const next = `Wrote ${written}. Have git ignore ${STATE_FOLDER}/. Next: ${run}`;
  for (const line of ["", ...describeAdoption(adoption), "", next]) console.log(printableLine(line));
  return results.some(({ verdict }) => verdict === "pass") ? EXIT.ok : EXIT.failed;
}
