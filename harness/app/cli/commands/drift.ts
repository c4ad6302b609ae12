import { randomUUID } from "node:crypto";
import { DriftAsRun } from "../../../analyse/drift/as-run.ts";
import { drift } from "../../../analyse/drift/drift.ts";
import { History } from "../../../analyse/drift/git.ts";
import { describeDrift, isBeyond } from "../../../analyse/drift/report.ts";
import { topOf } from "../../../analyse/drift/repositories.ts";
import { boundlessShare } from "../../../compare/idle-settings.ts";
import { loadProject } from "../../../project/config/load.ts";
import { BadArgument } from "../../../run/select/arguments.ts";
import { selectIn } from "../../../run/select/open.ts";
import { missingVariant } from "../../../run/warnings/missing-variant.ts";
import { checkVariant } from "../../../store/baselines/file.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { isFolder } from "../../../support/files.ts";
import { lastingPath } from "../../../support/temp-folder.ts";
import { plural } from "../../../support/text.ts";
import { defineCommand, listOption, numberOption, textOption } from "../command.ts";
import { openDriftReports } from "../drift-reports.ts";
import { jsonOption } from "../evidence-options.ts";
import { printReport } from "../print-report.ts";
import { printWarnings } from "../print-warnings.ts";
import { selectionOf, selectionOptions } from "../selection-options.ts";

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .positional("rev", {
        describe: "The commit to measure from; each baseline's first when unset",
        type: "string",
      })
      .options({
        max: numberOption(
          "max",
          "Exit 1 if a baseline has moved by a larger relative error, its text changed, or its history cannot be seen",
        ),
        all: { describe: "List every baseline and step, not only the largest", type: "boolean" },
        json: jsonOption,
        reporter: listOption("NAME or NAME=FILE, of markdown, html"),
        variant: textOption("Follow this variant's baselines too"),
      })
      .example("$0 drift", "How far has each baseline moved, and in which commits?")
      .example("$0 drift v2.0 heat --max 1e-6", "A gate on one scenario, since a release")
      .example("$0 drift main --reporter html=drift.html", "Plots of what a branch did to the baselines"),

  async run(options) {
    const { rev, max, variant, reporter = [] } = options;
    const takesStdout = reporter.some((spec) => !spec.includes("="));
    if (takesStdout && options.json)
      throw new InputError("--json and --reporter cannot share stdout; give the report a file");
    const asRun =
      reporter.length > 0 ? new DriftAsRun(() => lastingPath(randomUUID()), options.all) : undefined;
    const writeReports = asRun && (await openDriftReports(reporter, asRun, options));
    const project = await loadProject(options.config);
    const folders = project.suites.map(({ baselines }) => baselines).filter(isFolder);
    // As in git, the first word is a commit if it can be.
    const knownTo = (folder: string) => new History(folder).resolve(rev ?? "") !== undefined;
    const [home = project.root] = folders;
    // Baselines in a submodule go by the project's commits.
    const isCommit =
      rev !== undefined && (knownTo(home) || (topOf(project.root) !== undefined && knownTo(project.root)));
    const selection = selectionOf(options);
    if (rev !== undefined && !isCommit) selection.names = [rev, ...(selection.names ?? [])];
    // A case is hidden to spare its run, and its baseline can move like any other.
    const selecting = selectIn(project, selection, process.cwd(), { withHidden: true, forBaselines: true });
    const selected = await selecting.catch((error: unknown) => {
      if (isCommit || !(error instanceof BadArgument) || error.argument !== rev) throw error;
      const hint = new History(home).isShallow ? " in this shallow clone" : "";
      throw new InputError(`git knows no commit "${rev}"${hint}, and as a selection: ${error.message}`);
    });

    printWarnings([...missingVariant(project, variant), boundlessShare("--max ", max)]);
    const report = await drift(selected, isCommit ? rev : undefined, variant && checkVariant(variant), asRun);
    const beyond = [
      ...new Set(
        report.moved.filter((drift) => max !== undefined && isBeyond(drift, max)).map(({ id }) => id),
      ),
    ];
    const verdict = beyond.length > 0 ? [`Beyond --max ${max}: ${beyond.join(", ")}`] : [];
    const unseen = new Set(max === undefined ? [] : report.unseen.map(({ file }) => file));
    if (unseen.size > 0)
      verdict.push(`--max ${max} is not known to hold for ${plural(unseen.size, "baseline file")}.`);
    const exitCode = verdict.length > 0 ? EXIT.failed : EXIT.ok;
    await writeReports?.({ report, root: project.root, verdict, exitCode });
    if (takesStdout) return exitCode;
    printReport({ ...report, max, beyond }, options.json, () => [
      ...describeDrift(report, options.all),
      ...verdict,
    ]);
    return exitCode;
  },
});
