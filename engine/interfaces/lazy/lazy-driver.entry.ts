// What a lazy driver's script runs: lazy-driver.js SCRIPT [PARAMETERS RESULTS]
import { realpathSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { PENDING_VARIABLE } from "../protocol/pending.ts";
import { answer } from "./answer.ts";

const { DAKOTA_PARAMETERS_FILE, DAKOTA_RESULTS_FILE, [PENDING_VARIABLE]: pendingFile } = process.env;
const [script = "", parameters = DAKOTA_PARAMETERS_FILE, results = DAKOTA_RESULTS_FILE] =
  process.argv.slice(2);
delete process.env[PENDING_VARIABLE];

try {
  if (!parameters || !results) throw new Error("expected the names of a parameters file and a results file");
  const finished = answer(realpathSync(script), { parameters, results });
  if (!finished && pendingFile) writeFileSync(pendingFile, "");
} catch (error) {
  console.error(`${basename(script)}: ${(error as Error).message}`);
  // 255 is the only exit code that makes Dakota stop too.
  process.exitCode = 255;
}
