import { boundlessShare } from "../../../compare/idle-settings.ts";
import { approve } from "../../../judge/accept/approve.ts";
import { withFirstBaseline } from "../../../judge/accept/first-baselines.ts";
import { recordKnownFailures } from "../../../judge/known/record.ts";
import { resultsIn } from "../../../run/artefact.ts";
import { Baselines } from "../../../store/baselines/baselines.ts";
import { clearLeftovers } from "../../../store/baselines/leftovers.ts";
import { ResultStore } from "../../../store/results/store.ts";
import { isAcceptable, VERDICTS } from "../../../store/results/verdicts.ts";
import { InputError } from "../../../support/errors.ts";
import { EXIT } from "../../../support/exit-codes.ts";
import { plural, printableLine } from "../../../support/text.ts";
import { defineCommand, numberOption, textOption } from "../command.ts";
import { printWarnings } from "../print-warnings.ts";
import {
  type SelectionArguments,
  selectFromArguments,
  selectionOf,
  selectionOptions,
} from "../selection-options.ts";

/** The options of the commands that accept results. */
export const ACCEPT_OPTIONS = {
  variant: textOption("Write this variant's baselines, where they differ from the common ones"),
  from: textOption("Take the results from this folder or zip file, such as a CI artefact"),
  minimal: { describe: "Lines that are still within tolerance keep their old text", type: "boolean" },
  force: { describe: "Accept what looks like a mistake too, such as a NaN or another seed", type: "boolean" },
} as const;

export default defineCommand({
  options: (yargs) =>
    selectionOptions(yargs)
      .options(ACCEPT_OPTIONS)
      .option(
        "within",
        numberOption("within", "Only cases where just numbers changed, by this relative error at most"),
      )
      .option("known-failures", {
        describe: "Record the failures as known, and change no baseline",
        type: "boolean",
        conflicts: ["minimal", "within"],
      })
      .option("dry-run", {
        describe: "Say what would be accepted, and write nothing",
        type: "boolean",
        alias: "n",
      })
      .example("$0 accept", "Every case that is new or differs")
      .example("$0 accept 'pipe#s1'", "One subtest; the others keep their baselines")
      .example("$0 accept --within 1e-6 --minimal", "Only small changes, and only the lines that failed"),

  async run(options) {
    if (options.knownFailures) return recordFailures(options);
    const { proposals: stored, ...stores } = await openResults(options);
    const proposals = stored.map((proposal) => withFirstBaseline(proposal, selectionOf(options).names ?? []));
    printWarnings([boundlessShare("--within ", options.within)]);
    const acceptances = await approve(proposals, stores, options);
    const accepted = acceptances.filter(({ outcome }) => outcome === "accepted");
    const done = options.dryRun ? "would accept" : "accepted";
    const was = options.dryRun ? "would not be" : "was not";
    const messages = new Map(proposals.map(({ result }) => [result.id, result.message]));
    for (const { id, file, note } of accepted) {
      const change = options.dryRun ? `: ${messages.get(id)}` : "";
      console.log(printableLine(`${done} ${id} into ${file}${note ? ` (${note})` : ""}${change}`));
    }
    const left = [
      ...acceptances.filter(({ outcome }) => outcome === "refused"),
      ...proposals
        .filter(({ result: { verdict } }) => VERDICTS[verdict].fails && !isAcceptable(verdict))
        .map(({ result }) => ({
          id: result.id,
          note: `its verdict is ${result.verdict}: ${result.message}`,
        })),
    ];
    for (const { id, note } of left) console.error(printableLine(`${id} ${was} accepted: ${note}`));
    const total = accepted.length > 0 ? plural(accepted.length, "case") : "Nothing";
    if (options.dryRun) console.log(`${total} would be accepted`);
    else console.log(accepted.length > 0 ? `${total} accepted` : "Nothing was accepted");
    return left.length > 0 ? EXIT.failed : EXIT.ok;
  },
});

async function recordFailures(options: Parameters<typeof openResults>[0]): Promise<number> {
  const { proposals, ...stores } = await openResults(options, { forBaselines: false });
  const { dryRun } = options;
  const { file, changes, total } = recordKnownFailures(proposals, stores, {
    dryRun,
    isEverything: !stores.selected.filtered,
  });
  for (const { id, outcome, note } of changes) {
    const line = printableLine(`${outcome} ${id}: ${note}`);
    if (outcome === "refused") console.error(line);
    else console.log(line);
  }
  console.log(printableLine(`${file} ${dryRun ? "would list" : "lists"} ${plural(total, "known failure")}`));
  return changes.some(({ outcome }) => outcome === "refused") ? EXIT.failed : EXIT.ok;
}

/** The last results of the selected cases, and the baselines that they are for. */
export async function openResults(
  options: SelectionArguments & { from?: string; variant?: string; dryRun?: boolean },
  { forBaselines = true } = {},
) {
  const from = options.from && resultsIn(options.from);
  const selected = await selectFromArguments(options, { forBaselines, otherResults: from ? [from] : [] });
  const { project, scenarios, cases } = selected;
  if (!options.dryRun) await clearLeftovers(project, scenarios);
  const store = new ResultStore(project, from);
  const proposals = cases.flatMap((testCase) => store.read(testCase).map((result) => ({ testCase, result })));
  if (proposals.length === 0 && options.from)
    throw new InputError("it holds no results of the selected cases", { file: options.from });
  if (proposals.length === 0)
    throw new InputError('the selected cases have no results; "basecheck run" makes them');
  return { proposals, project, selected, store, baselines: new Baselines(options.variant) };
}
