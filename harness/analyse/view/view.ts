// Turns a result's outputs into what a person is shown.

import {
  addressOf,
  allListed,
  type Comparison,
  changesText,
  describePattern,
  describeRemedy,
  describeTextChange,
  describeVariable,
  describeWorst,
  isBinary,
  type SeriesVisitor,
  summarizeComparison,
} from "../../compare/index.ts";
import { compareOutput, contentOf } from "../../judge/compare-output.ts";
import { vanishedMessage } from "../../judge/outputs.ts";
import type { Sides, SidesReader } from "../../judge/sides.ts";
import { worstOutputsFirst } from "../../store/results/distance.ts";
import type { CaseResult, OutputResult } from "../../store/results/result.ts";
import { edgeOf } from "../../support/content.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText, plural } from "../../support/text.ts";
import { describeLeftOut, describeStaleMask } from "../left-out.ts";
import { cutShort, plain, withControlsShown } from "./highlights.ts";
import { filePictures, PictureGatherer } from "./pictures/pictures.ts";
import { PlotGatherer } from "./plots.ts";
import { plottedRows } from "./plotted-rows.ts";
import { listedRows, type RowLimits, RowPicker } from "./rows.ts";
import type { OutputView, ViewRow } from "./types.ts";

const NEW_BYTES_A_LINE = 256;

export interface ViewOptions extends RowLimits {
  plots: boolean;
  /** How much text the rows of the plots' points may hold, for each output. There are none when unset. */
  plottedCharacters?: number;
}

/** Compares each output again, to show it in full, the worst first. Failing that, it shows what the result has stored. */
export async function viewOutputs(
  result: CaseResult,
  readSides: SidesReader,
  options: ViewOptions,
): Promise<OutputView[]> {
  const all = await readSides(result).catch(ignoreInputError);
  const views: OutputView[] = [];
  for (const output of worstOutputsFirst(result.outputs)) {
    const sides = all?.find((sides) => sides.output.name === output.name);
    const stored = storedView(output, options.differences);
    const unread = () =>
      output.state === "diff" && output.comparison && onlyRecorded(output, "its files cannot be read again");
    const more = (sides && (await detailsOf(sides, options).catch(ignoreInputError))) ?? unread();
    views.push({ ...stored, ...more });
  }
  return views;
}

function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
  return undefined;
}

/** What a result says of an output, without reading any file. */
export function storedView(output: OutputResult, mostRows: number): OutputView {
  const { name, state, comparison, report, base, tst } = output;
  const names = {
    name: withControlsShown(name),
    state,
    baseName: base && withControlsShown(base.file),
    tstName: tst && withControlsShown(tst.file),
  };
  if (!comparison) {
    // An output that `compareWith` judged has no comparison, only what that command printed.
    const summaries = {
      vanished: withControlsShown(vanishedMessage(name)),
      new: "no baseline yet",
      same: "same",
      diff: "differs",
    };
    const rows: ViewRow[] = report ? [{ kind: "changed", notes: report.map(withControlsShown) }] : [];
    return { ...names, summary: summaries[state], facts: filterFactsOf(output), rows };
  }
  const rows = listedRows(comparison, mostRows);
  const summary = withControlsShown(summarizeComparison(comparison));
  const facts = [...factsOf(comparison), ...filterFactsOf(output)];
  return { ...names, summary, facts, rows, omitted: omittedFrom(rows, comparison) };
}

function filterFactsOf(output: OutputResult): OutputView["facts"] {
  const facts = { "Not compared": describeLeftOut([output]), "Old mask": describeStaleMask(output) };
  return Object.entries(facts).flatMap(([label, text]) => (text ? [[label, withControlsShown(text)]] : []));
}

function factsOf(comparison: Comparison): OutputView["facts"] {
  const { pattern, wouldPass, alignmentGaveUp } = comparison;
  const facts: OutputView["facts"] = [];
  const text =
    addressOf(comparison) !== "variable" &&
    comparison.values.differing > 0 &&
    allListed(comparison).find(changesText);
  if (text)
    facts.push(["Text", `${text.tstLine ? `line ${text.tstLine}, ` : ""}${describeTextChange(text)}`]);
  if (pattern) facts.push(["Pattern", describePattern(pattern, comparison.onlyNumbers)]);
  facts.push(
    ...describeWorst(comparison, ({ variable, tstLine }) =>
      variable === undefined ? `line ${tstLine}` : "",
    ),
  );
  // Those that fail have their rows.
  for (const variable of comparison.variables ?? [])
    if (variable.same && variable.l2) facts.push(["Allowed", describeVariable(variable)]);
  if (alignmentGaveUp) {
    facts.push([
      "Alignment",
      `no lines agree near line ${alignmentGaveUp.tstLine}, so they are paired in order`,
    ]);
  }
  if (wouldPass ?? comparison.wouldPassWithIntegers) facts.push(["Tolerance", describeRemedy(comparison)]);
  return facts.map(([label, text]) => [label, withControlsShown(cutShort(text))]);
}

function omittedFrom(rows: ViewRow[], { counts }: Comparison): string | undefined {
  const left =
    counts.changed + counts.added + counts.removed - rows.filter(({ kind }) => kind !== "same").length;
  return left > 0 ? `${plural(left, "more difference")} not shown` : undefined;
}

async function detailsOf(sides: Sides, options: ViewOptions): Promise<Partial<OutputView>> {
  const { base, tst, output } = sides;
  if (output.state === "new") {
    const pictures = tst && options.plots ? filePictures({ result: contentOf(tst) }) : undefined;
    if (pictures) return { pictures };
    return tst ? startOf(tst.path, options.differences) : {};
  }
  const known = output.comparison;
  if (!known || addressOf(known) === "offset" || (known.same && !known.worst)) return {};
  if (!base || !tst || !(await sides.isCurrent()))
    return onlyRecorded(output, "the baseline or the result has changed since the run");

  if (addressOf(known) === "variable") return variableDetails(sides, known, options);

  const picker = new RowPicker(options, known);
  const gatherer = options.plots
    ? new PlotGatherer(addressOf(known) === "path" ? "value" : "line", known)
    : undefined;

  const visit: SeriesVisitor = (values, pair) => {
    gatherer?.add(values, pair);
    // Differences at a path are shown from the comparison's own list.
    if (pair.path === undefined) picker.add(pair, values);
  };
  visit.isForReport = true;
  const { comparison } = await compareOutput(sides.spec, base, tst, {
    maxDifferences: options.differences,
    maySkip: (line, share) => !gatherer?.needs(line, share) && !picker.needs(line),
    visit,
  });
  // If the settings have changed since the run, these are not the differences that gave the verdict.
  if (JSON.stringify(comparison.counts) !== JSON.stringify(known.counts))
    return onlyRecorded(output, "the settings have changed since the run");
  const rows = picker.rows(comparison);
  const plots = gatherer?.plots();
  const lastLine = addressOf(known) === "line" ? picker.lastLine : undefined;
  const view = { rows, lastLine, omitted: omittedFrom(rows, comparison) };
  if (!gatherer || !plots) return view;
  return {
    ...view,
    plots: { ...plots, values: comparison.values.compared },
    plottedRows: plottedRows(plots, gatherer.lines, comparison, options.plottedCharacters ?? 0),
  };
}

function onlyRecorded(output: OutputResult, why: string): Partial<OutputView> {
  const { facts } = storedView(output, 0);
  return { facts: [...facts, ["Note", `${why}, so this is only what the run recorded`]] };
}

/** An array file has no lines around a difference, so it is read again only for pictures, or for more differences. */
async function variableDetails(
  { spec, base, tst, output }: Sides,
  known: Comparison,
  { differences, plots }: ViewOptions,
) {
  if (!base || !tst) return {};
  const listed = listedRows(known, differences);
  const gatherer = plots ? new PictureGatherer(known) : undefined;
  const files = () =>
    plots && !known.same ? filePictures({ baseline: contentOf(base), result: contentOf(tst) }) : undefined;
  if (!gatherer?.isWanted && (known.differences.length >= differences || !omittedFrom(listed, known)))
    return { pictures: files() };
  const options = { ...spec.options, maxDifferences: differences };
  const { comparison } = await compareOutput(
    { ...spec, options },
    base,
    tst,
    gatherer && { visit: gatherer.visit },
  );
  if (!comparison || JSON.stringify(comparison.counts) !== JSON.stringify(known.counts))
    return onlyRecorded(output, "the settings have changed since the run");
  const rows = listedRows(comparison, differences);
  return { rows, omitted: omittedFrom(rows, comparison), pictures: gatherer?.pictures() ?? files() };
}

/** The first lines of an output that has no baseline. */
function startOf(path: string, mostLines: number): Partial<OutputView> {
  const mostBytes = mostLines * NEW_BYTES_A_LINE;
  const bytes = edgeOf({ path }, "start", mostBytes);
  if (isBinary(bytes)) return { omitted: "it is not text" };
  if (bytes.length === 0) return { omitted: "it is empty" };
  const isCut = bytes.length === mostBytes;
  const whole = isCut ? bytes.subarray(0, bytes.lastIndexOf("\n") + 1 || mostBytes) : bytes;
  const lines = decodeText(whole)
    .replace(/\r?\n$/, "")
    .split(/\r\n?|\n/);
  const rows = lines
    .slice(0, mostLines)
    .map((text, at): ViewRow => ({ kind: "added", tst: { number: at + 1, pieces: plain(text) } }));
  return { rows, omitted: isCut || lines.length > mostLines ? "more lines follow" : undefined };
}
