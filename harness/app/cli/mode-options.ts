// The options that change how or where a run happens.
import { InputError } from "../../support/errors.ts";
import { textOption } from "./command.ts";

export const SHARD_OPTIONS = {
  shard: textOption("Only the Ith of N parts of the selection, as in 2/4"),
  timings: textOption("A JSON report whose times balance the parts; every shard needs the same one"),
};

export const MODE_OPTIONS = {
  executor: {
    ...textOption("Where the cases run: here, or as a Slurm job array"),
    choices: ["local", "slurm"],
  },
  watch: { describe: "Stay, and run the cases that each change affects", type: "boolean" },
  coverage: { describe: "Measure which lines of a JavaScript or TypeScript engine run", type: "boolean" },
} as const;

const SLURM = "executor slurm";

/** The options that each one cannot go with. */
const CLASHES = {
  shard: ["rerun-failed", "section", "watch"],
  [SLURM]: ["shard", "section", "against", "watch", "coverage", "benchmark-save"],
  coverage: ["cache", "against"],
  watch: ["rerun-failed"],
  ctest: ["watch", "coverage", "json", "tags"],
};

export function checkModes(options: Record<string, unknown>): true {
  const has = (name: string) =>
    name === SLURM ? options.executor === "slurm" : options[name] !== undefined && options[name] !== false;
  for (const [name, others] of Object.entries(CLASHES)) {
    const other = has(name) && others.find(has);
    if (other) throw new InputError(`--${name} cannot go with --${other}`);
  }
  if (has("timings") && !has("shard") && !has(SLURM))
    throw new InputError("--timings balances shards, so it needs --shard");
  if (has("force") && !has("update")) throw new InputError("--force is for accepting, so it needs --update");
  return true;
}
