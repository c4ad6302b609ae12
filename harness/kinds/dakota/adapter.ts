import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { runCommand } from "../../exec/adapters/command.ts";
import type { Adapter, PreparedJob } from "../../exec/adapters/engine.ts";
import type { Case } from "../../project/case.ts";
import { remove } from "../../support/files.ts";
import { subtestOf } from "./cases.ts";
import {
  argumentsOf,
  fileNamer,
  type Installation,
  launcherOf,
  programOf,
  searchPathOf,
  valgrindOf,
} from "./command-line.ts";
import { mirror } from "./mirror.ts";
import { inputEndingOf, runnableInput, type Subtest, subtestsOf } from "./subtest.ts";

/** Sees a subtest's folder after its run, before the next subtest changes it. */
export type AfterRun = (testCase: Case, workdir: string) => void;

/** Starts Dakota for one subtest. */
export function dakotaAdapter(testCase: Case, installation: Installation, afterRun?: AfterRun): Adapter {
  const subtest = subtestOf(testCase);
  return {
    async run(job, signal, wrapper) {
      const named = fileNamer(job.input);
      stage(subtest, job, [installation.folder, dirname(testCase.scenario.path)]);
      const command = [
        ...launcherOf(subtest),
        ...wrapper,
        ...valgrindOf(installation, named(`${subtest.number}.vg`)),
        ...programOf(installation, subtest.options.ExecCmd),
        ...job.args,
        ...argumentsOf(subtest, named).map((word) => fromOutside(word, installation.folder)),
      ];
      const quietMpi = subtest.parallelism === "p" && { OMPI_MCA_mpi_warn_on_fork: "0" };
      const env = { ...quietMpi, ...job.env, PATH: searchPathOf(installation, job.env.PATH) };
      const exit = await runCommand(command, { ...job, env }, signal);
      afterRun?.(testCase, job.workdir);
      return exit;
    },
    async close() {},
  };
}

/** Gives the file's private folder what the subtest expects to find. The first of `folders` is the tests' own. */
function stage(subtest: Subtest, { workdir, input }: PreparedJob, folders: [string, string]): void {
  const path = join(workdir, fileNamer(input)(inputEndingOf(subtest)));
  if (!existsSync(path)) {
    const names = namesIn(subtest);
    for (const folder of new Set(folders)) mirror(folder, workdir, names);
  }
  // What an earlier run left must not pass for this one's output.
  const { CheckOutput } = subtest.options;
  if (CheckOutput && readdirSync(workdir).includes(CheckOutput)) remove(join(workdir, CheckOutput));
  // Each subtest of this one file expects to make these folders itself.
  if (input.endsWith("dakota_workdir.in")) {
    for (const name of readdirSync(workdir)) if (name.startsWith("trydir")) remove(join(workdir, name));
  }
  const text = runnableInput(subtest).replace(/(?<=['"])\.\.\/[^\s'"]+/g, (name) =>
    fromOutside(name, folders[0]),
  );
  remove(path);
  writeFileSync(path, text, subtest.file.encoding);
}

/** Each word in quotes, anywhere in the file, that may be the name of a file or folder beside it. */
function namesIn({ file, parallelism }: Subtest): Set<string> {
  const quoted = file.lines.flatMap((line) => line.match(/(?<=').*(?=')|(?<=").*(?=")/g) ?? []);
  const declared = subtestsOf(file, parallelism).flatMap(({ options }) => options.ReqFiles ?? []);
  const words = [...quoted, ...declared].flatMap((text) => [
    ...text.split(/['"]/),
    ...text.split(/[\s'",:]+/),
  ]);
  return new Set(words.map((word) => word.replace(/^\.\//, "").replace(/\/.*/, "")));
}

/** A path that leaves the tests' folder would lead nowhere from a private one. */
function fromOutside(name: string, folder: string): string {
  return name.startsWith("../") && existsSync(resolve(folder, name)) ? resolve(folder, name) : name;
}
