import type { Argv } from "yargs";
import { loadProject } from "../../project/config/load.ts";
import { type Project, STATE_FOLDER, withOutputDir } from "../../project/config/project.ts";
import { type Selected, type SelectOptions, withSelection } from "../../run/select/open.ts";
import type { Selection } from "../../run/select/select.ts";
import { InterruptedError, interruptible } from "../../support/interrupt.ts";
import { listOption, textOption } from "./command.ts";

export const SELECTION = {
  suite: listOption("Only these suites; * is a wildcard"),
  tag: listOption("Only cases whose tags fit, as in 'fast and not (mpi or gpu)'"),
  regex: { ...listOption("Only ids that match this regex"), alias: "R" },
  "exclude-regex": { ...listOption("No ids that match this regex"), alias: "E" },
  "label-regex": {
    ...listOption("Only cases with a tag that matches; when repeated, each must"),
    alias: "L",
  },
  "label-exclude": listOption("(-LE) No cases with a tag that matches; when repeated, each must"),
  section: {
    ...listOption("Only this section or subcase; when repeated, a path. * is a wildcard"),
    alias: "c",
  },
  "rerun-failed": { describe: "Only the cases that failed when they last ran", type: "boolean" },
  cause: listOption("Only the cases of this cause, by the name that a run gave it"),
} as const;

export const configOption = textOption("The config file; the nearest basecheck.config.json when unset");
/** The options that say which project is meant. */
export const PROJECT_OPTIONS = {
  config: configOption,
  "output-dir": textOption(
    `The folder in which results are kept, as ${STATE_FOLDER}/; the config's when unset`,
  ),
};
export const variantOption = textOption(
  "Prefer this variant's baselines, such as a platform's, to the common ones",
);

/** The options by which every command chooses its cases. */
export function selectionOptions<Options>(yargs: Argv<Options>) {
  return yargs
    .positional("selection", {
      describe: "Case ids, paths, globs or Catch2 specs",
      type: "string",
      array: true,
    })
    .options(PROJECT_OPTIONS)
    .options(SELECTION)
    .group(Object.keys(SELECTION), "Selection:");
}

export interface ProjectArguments {
  config?: string;
  outputDir?: string;
  /** The command works for CTest. */
  ctest?: boolean;
}

export interface SelectionArguments extends ProjectArguments {
  /** The command's name, and whatever followed `--`. */
  _: (string | number)[];
  selection?: string[];
  suite?: string[];
  tag?: string[];
  regex?: string[];
  excludeRegex?: string[];
  labelRegex?: string[];
  labelExclude?: string[];
  rerunFailed?: boolean;
  cause?: string[];
  section?: string[];
}

export function selectionOf(options: SelectionArguments): Selection {
  const { selection = [], suite, tag, regex, excludeRegex, labelRegex, labelExclude, rerunFailed } = options;
  const names = [...selection, ...options._.slice(1).map(String)];
  const ctest = { regex, excludeRegex, labelRegex, labelExclude };
  const { section: sections, cause: causes } = options;
  return { names, suites: suite, tags: tag, ...ctest, rerunFailed, causes, sections };
}

export async function projectFromArguments({ config, outputDir, ctest }: ProjectArguments): Promise<Project> {
  const project = withOutputDir(await loadProject(config), outputDir);
  // CTest has its own tests already.
  return ctest ? { ...project, suites: project.suites.filter(({ traits }) => !traits.isFromCTest) } : project;
}

export function selectFromArguments(options: SelectionArguments, how?: SelectOptions): Promise<Selected> {
  return withSelectedArguments(options, async (selected) => selected, how);
}

/** The same for a command that runs the cases within `work`, so that no suite is set up twice. */
export async function withSelectedArguments<Result>(
  options: SelectionArguments,
  work: (selected: Selected) => Promise<Result>,
  how?: SelectOptions,
): Promise<Result> {
  const project = await projectFromArguments(options);
  const select = (then: typeof work) =>
    withSelection(project, selectionOf(options), process.cwd(), then, how);
  if (!project.suites.some(({ traits, teardown }) => traits.asksPrograms && teardown.length > 0))
    return select(work);
  // Such a suite is set up for discovery, so Ctrl-C must not end the process before its tear-down.
  return interruptible((signal) =>
    select((selected) => (signal.aborted ? Promise.reject(new InterruptedError()) : work(selected))),
  );
}

/** The flags that a suggested command needs in order to use the same project and baselines. */
export function contextFlags({
  config,
  outputDir,
  variant,
}: ProjectArguments & { variant?: string }): string[] {
  const flags = Object.entries({ config, "output-dir": outputDir, variant });
  return flags.flatMap(([name, value]) => (value ? [`--${name}`, value] : []));
}
