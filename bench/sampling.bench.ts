// 100,000 Latin hypercube samples of a direct function, with all their statistics, beside real Dakota.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BASECHECK, isInstalled, medianSeconds, peakMegabytes, scratchFolder } from "./measure.ts";

// Dakota is at its fastest when it prints no evaluations, and keeps neither a cache nor a restart file.
const SETTINGS = {
  "as written": { method: "", interface: "" },
  "silent, no history": { method: "output silent", interface: "deactivate evaluation_cache restart_file" },
};

const dakota = process.env.DAKOTA_PREFIX ? join(process.env.DAKOTA_PREFIX, "bin/dakota") : "dakota";
const hasDakota = existsSync(dakota) || isInstalled(dakota);
if (!hasDakota) console.log("Dakota is not on PATH or under DAKOTA_PREFIX, so there are no ratios.\n");

console.log("| Input | basecheck | Dakota | Speed | Memory |\n| --- | --- | --- | --- | --- |");
for (const [name, extra] of Object.entries(SETTINGS)) {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "lhs.in"),
    `method sampling sample_type lhs samples 100000 seed 17 response_levels 100 ${extra.method}
     variables uniform_uncertain 2 lower_bounds -2 -2 upper_bounds 2 2 descriptors 'x1' 'x2'
     interface direct analysis_drivers 'rosenbrock' ${extra.interface}
     responses response_functions 1 no_gradients no_hessians`,
  );
  const measure = (...command: string[]) => {
    const seconds = medianSeconds({ command, cwd });
    const megabytes = peakMegabytes({ command, cwd });
    return { seconds, megabytes, text: `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB` };
  };
  const ours = measure(...BASECHECK, "study", "lhs.in");
  const theirs = hasDakota ? measure(dakota, "lhs.in") : undefined;
  const comparison = theirs
    ? [
        theirs.text,
        `${(theirs.seconds / ours.seconds).toFixed(1)}x`,
        `${(ours.megabytes / theirs.megabytes).toFixed(2)}x`,
      ]
    : ["", "", ""];
  console.log(`| ${[name, ours.text, ...comparison].join(" | ")} |`);
}
