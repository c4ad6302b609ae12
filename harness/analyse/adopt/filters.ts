// Chooses what to leave out of a text output. Disagreeing with the reference is never reason enough: a line must also
// say by its words that it is no result. Otherwise a wrong result would buy its own pass.

import { compareSync, findNumbers, literalRegex, type Tolerance } from "../../compare/index.ts";
import { Masks } from "../../judge/extract/masks.ts";
import type { Filter } from "../../project/config/filters.ts";
import type { NamedValue } from "../../project/config/values.ts";
import { groupBy } from "../../support/group-by.ts";
import { significantDigits } from "../audit/printed-digits.ts";
import { someOf } from "./draft.ts";
import {
  ALARM,
  anyOf,
  isRow,
  type Label,
  labelOf,
  OF_A_CLOCK,
  ROW,
  resultsIn,
  SUCCESS,
  tellsOfTheRun,
} from "./labels.ts";
import { newTags, respacing } from "./small-masks.ts";
import { linesOf } from "./texts.ts";

/** A log in which more kinds of line are reworded comes from another version, and only its results are compared. */
const MOST_REWORDED = 6;
/** In such a log, a number with this many digits is a result. */
const PRECISE_DIGITS = 6;
/** A clock differs between two runs by more than this. Less is the noise of a result, such as a relaxation time. */
const LEAST_CLOCK_NOISE = { rel: 1e-3 };
const READY_MADE = ["timings", "dates", "paths"] as const;

/** One output of one case: its reference, and what the runs gave. */
export interface Texts {
  reference: string;
  run: string;
  rerun?: string;
}

/** One way to filter an output. */
export interface Filtering {
  filters: Filter[];
  values?: NamedValue[];
  why?: string;
  doubt?: string;
}

/** The lines of one label in all the cases. */
interface LineKind extends Label {
  inReferences: Set<string>;
  inRuns: Set<string>;
  /** In how many cases it occurs; differs from the reference; does so in its words or its count; has another count. */
  cases: number;
  differing: number;
  reworded: number;
  recounted: number;
  /** It differs between two runs, and it or the heading of its paragraph speaks of time. */
  isClock: boolean;
  /** Some reference has it several times, as for each iteration. */
  isRepeated: boolean;
}

/** The ways to filter an output, from the one that guards the most. */
export function filteringsOf(samples: Texts[]): Filtering[] {
  const hides = READY_MADE.filter((hide) => samples.some((sample) => helps(hide, sample))).map((hide) => ({
    hide,
  }));
  const tags = newTags(samples);
  const unspaced = kindsOf(samples, new Masks([...hides, ...tags]));
  const blanks = respacing(unspaced.filter(({ reworded }) => reworded > 0));
  const kinds = blanks.length > 0 ? withoutRespaced(unspaced, new Masks(blanks)) : unspaced;
  const isReworded = (kind: LineKind) =>
    kind.reworded > 0 && 2 * kind.reworded >= kind.cases && kind.cases >= Math.min(2, samples.length);
  const ofTheRun = kinds.filter((kind) => kind.isClock || (kind.differing > 0 && isOfTheRun(kind)));
  const reworded = kinds.filter((kind) => isReworded(kind) && !ofTheRun.includes(kind));
  const widespread = reworded.filter(({ cases }) => 2 * cases >= samples.length);
  if (widespread.length > MOST_REWORDED) {
    const ways = onlyResults(kinds, samples, hides);
    if (ways.length > 0) return ways;
  }
  // One case alone cannot tell new wording from a new outcome, and neither can a text without results.
  const hasResults = samples.every(({ reference }) => /\d\.\d/.test(reference));
  const wording = hasResults
    ? reworded.filter((kind) => isOnlyWording(kind) && kind.cases >= Math.max(2, samples.length / 2))
    : [];
  const dropped = withoutHarmful([...ofTheRun, ...wording], kinds);
  const parts = [
    tags.length > 0 && "a word that only the runs print after rows of numbers is disregarded",
    blanks.length > 0 && "blanks between some words are disregarded",
    hides.length > 0 && `masked: ${hides.map(({ hide }) => hide).join(", ")}`,
    dropped.length > 0 && "dropped: lines that tell of the run, the machine or the version",
  ].filter(Boolean);
  const unsure = dropped.filter((kind) => !kind.isClock);
  return [
    {
      filters: [
        ...hides,
        ...blanks,
        ...tags,
        ...(dropped.length > 0 ? [{ drop: anyOf(dropped) }] : []),
        ...(dropped.length > 0 && blanksDiffer(samples) ? [{ drop: String.raw`^\s*$` }] : []),
      ],
      why: parts.length > 0 ? parts.join("; ") : undefined,
      doubt:
        unsure.length > 0
          ? `these lines differ from the references, and are taken for no results: ${namesOf(unsure)}`
          : undefined,
    },
  ];
}

const namesOf = (labels: Label[]): string =>
  someOf(
    labels.map(({ words }) => `"${words}"`),
    8,
  );

const isUsual = <Item>(items: Item[], holds: (item: Item) => boolean): boolean =>
  2 * items.filter(holds).length > items.length;

function blanksDiffer(samples: Texts[]): boolean {
  const count = (text: string) => text.match(/^[ \t]*\r?\n/gm)?.length;
  return isUsual(samples, ({ reference, run }) => count(reference) !== count(run));
}

/** A clock needs its mask even if it happened to agree. Dates and paths may be data, so they must have differed. */
function helps(hide: (typeof READY_MADE)[number], { reference, run }: Texts): boolean {
  const masks = new Masks([{ hide }]);
  const known = new Set(hide === "timings" ? [] : linesOf(reference));
  return linesOf(run).some((line) => !isRow(line) && !known.has(line) && masks.apply(line) !== line);
}

function kindsOf(samples: Texts[], masks: Masks): LineKind[] {
  const kinds = new Map<string, LineKind>();
  for (const { reference, run, rerun = run } of samples) {
    const [ofReference = [], ofRun = [], ofRerun = []] = [reference, run, rerun].map((text) =>
      labelledLines(text, masks),
    );
    const [references, runs, reruns] = [ofReference, ofRun, ofRerun].map((lines) =>
      groupBy(lines, ({ label }) => label.source),
    );
    const varying = new Set<LabelledLine>();
    for (const { label } of new Map(
      [...ofReference, ...ofRun].map((line) => [line.label.source, line]),
    ).values()) {
      const [before = [], now = [], again = []] = [references, runs, reruns].map((lines) =>
        lines?.get(label.source)?.map(({ text }) => text),
      );
      const kind = kinds.get(label.source) ?? {
        ...label,
        inReferences: new Set(),
        inRuns: new Set(),
        cases: 0,
        differing: 0,
        reworded: 0,
        recounted: 0,
        isClock: false,
        isRepeated: false,
      };
      kinds.set(label.source, kind);
      for (const line of before) kind.inReferences.add(line);
      for (const line of now) kind.inRuns.add(line);
      kind.cases++;
      kind.isRepeated ||= before.length > 1;
      const steady = now.join("\n") === again.join("\n");
      if (!steady && !compareLines(now, again, LEAST_CLOCK_NOISE).same)
        for (const line of runs?.get(label.source) ?? []) varying.add(line);
      if (steady && before.join("\n") === now.join("\n")) continue;
      const { same, onlyNumbers } = compareLines(before, now);
      kind.differing += Number(!same || !steady);
      kind.reworded += Number(!same && !onlyNumbers);
      kind.recounted += Number(before.length !== now.length);
    }
    for (const { label } of clocksAmong(ofRun, varying)) (kinds.get(label.source) as LineKind).isClock = true;
  }
  return [...kinds.values()];
}

const compareLines = (one: string[], other: string[], tolerance?: Tolerance) =>
  compareSync({ text: one.join("\n") }, { text: other.join("\n") }, { format: "text", tolerance });

interface LabelledLine {
  text: string;
  label: Label;
  paragraph: number;
}

function labelledLines(text: string, masks: Masks): LabelledLine[] {
  let paragraph = 0;
  return linesOf(text).flatMap((line) => {
    if (line.trim() === "") paragraph++;
    const label = labelOf(line);
    const masked = label && masks.apply(line).trim().replace(/\s+/g, " ");
    return label && masked && !isRow(masked) ? { text: masked, label, paragraph } : [];
  });
}

/** In a table of timings, also the rows that happened to be steady. */
function clocksAmong(lines: LabelledLine[], varying: Set<LabelledLine>): LabelledLine[] {
  const hasNumbers = ({ text }: LabelledLine) => findNumbers(text).length > 0;
  const inTables = [...groupBy(lines, ({ paragraph }) => paragraph).values()].flatMap((paragraph) => {
    const heading = paragraph.findIndex((line) => !hasNumbers(line) && /tim(?:e|ing)/i.test(line.text));
    const rows = heading < 0 ? [] : paragraph.slice(heading).filter(hasNumbers);
    return 2 * rows.filter((row) => varying.has(row)).length > rows.length ? rows : [];
  });
  // A line that shows a simulated time may vary for its results, so every word before a number must fit a clock.
  const isClockLine = ({ text }: LabelledLine) =>
    OF_A_CLOCK.test(text) && (resultsIn(text).length < 2 || /\/\p{L}|%/u.test(text));
  return [...inTables, ...[...varying].filter(isClockLine)];
}

function isOfTheRun({ inReferences, inRuns, isRepeated }: LineKind): boolean {
  return (
    [...inReferences, ...inRuns].every(
      (line) => tellsOfTheRun(line) && resultsIn(line, isRepeated).length === 0,
    ) && [...inRuns].every((line) => !ALARM.test(line) || inReferences.has(line))
  );
}

/** A line that only one version prints, and that holds no result of the references. */
function isOnlyWording({ inReferences, inRuns, isRepeated }: LineKind): boolean {
  if (inReferences.size > 0 && inRuns.size > 0) return false;
  return (
    [...inReferences].every((line) => resultsIn(line, isRepeated).length === 0 && !SUCCESS.test(line)) &&
    ![...inRuns].some((line) => ALARM.test(line))
  );
}

/** Lines that agree once their blanks are masked need nothing else, though their labels may differ. */
function withoutRespaced(kinds: LineKind[], masks: Masks): LineKind[] {
  const [before, now] = (["inReferences", "inRuns"] as const).map(
    (side) => new Set(kinds.flatMap((kind) => [...kind[side]].map((line) => masks.apply(line)))),
  );
  const isShared = (line: string) => before?.has(masks.apply(line)) && now?.has(masks.apply(line));
  return kinds.map((kind) => {
    const lines = [...kind.inReferences, ...kind.inRuns];
    const isMended = lines.every(isShared) && kind.inRuns.size * kind.inReferences.size === 0;
    return isMended ? { ...kind, differing: 0, reworded: 0 } : kind;
  });
}

/** Leaves out the labels whose regex would take in the lines of another. */
function withoutHarmful(dropped: LineKind[], kinds: LineKind[]): LineKind[] {
  const kept = kinds
    .filter((kind) => !dropped.includes(kind))
    .flatMap(({ inReferences }) => [...inReferences].slice(0, 3));
  return dropped.filter((kind) => {
    const pattern = new RegExp(anyOf([kind]));
    return !kept.some((line) => pattern.test(line) && resultsIn(line).length > 0);
  });
}

/** The references alone say what is a result: precise numbers after a label, and tables of numbers. */
function onlyResults(kinds: LineKind[], samples: Texts[], hides: Filter[]): Filtering[] {
  const isPrecise = (figure: string) => significantDigits(figure).replace(/0+$/, "").length >= PRECISE_DIGITS;
  const countIn = (lines: string[], isRepeated = false) =>
    lines.flatMap((line) => resultsIn(line, isRepeated)).filter(isPrecise).length;
  const results = kinds.filter(
    ({ isClock, inReferences, isRepeated }) =>
      !isClock && isUsual([...inReferences], (line) => countIn([line], isRepeated) > 0),
  );
  // A line that comes once in each iteration counts by its last value, as their number may change.
  const histories = results.filter(
    ({ recounted, cases, inRuns }) => 4 * recounted > cases && inRuns.size > 0,
  );
  const { agreeing, differing } = shortResults(kinds.filter((kind) => !results.includes(kind)));
  const single = [...results.filter((kind) => !histories.includes(kind)), ...agreeing];
  const unjudged = differing.length > 0 ? `. These differ, and are not compared: ${namesOf(differing)}` : "";
  const headers = [...new Set(samples.flatMap(({ reference }) => tableHeaders(reference)))];
  const header = String.raw`^\s*(?:${headers.map(literalRegex).join("|")})\s`;
  const references = samples.map(({ reference }) => linesOf(reference));
  const hasRows = references.some((lines) => lines.some(isRow));
  // Rows can be left out only where they are not the bulk of the results.
  const isMostlyRows = isUsual(references, (lines) => 2 * countIn(lines.filter(isRow)) > countIn(lines));

  const way = (which: "all" | "headed" | "none"): Filtering => {
    const labelled = single.length > 0 ? [anyOf(single)] : [];
    const compared = [
      results.length > 0 && `the lines ${namesOf(results)}`,
      agreeing.length > 0 && `the shorter figures of ${namesOf(agreeing)}`,
      which === "all" && "rows of numbers",
      which === "headed" && `the tables under ${someOf(headers)}`,
    ];
    const notes = {
      why: "the wording is another version's, so only lines with results are kept",
      doubt: `only these are compared: ${compared.filter(Boolean).join("; ")}${unjudged}`,
    };
    if (histories.length === 0) {
      const tables = { all: [{ keep: ROW }], headed: [{ keep: header, steps: [{ keep: ROW }] }], none: [] };
      return { ...notes, filters: [...labelled.map((keep) => ({ keep })), ...tables[which], ...hides] };
    }
    const values = [
      ...labelled.map((match) => ({ name: "result", match: `${match}.*` })),
      ...histories.map((kind, at) => ({
        name: `last${at + 1}`,
        match: `${anyOf([kind])}.*`,
        pick: "last" as const,
      })),
      ...(which === "all" ? [{ name: "row", match: ROW }] : []),
    ];
    return { ...notes, filters: hides, values };
  };
  const narrow =
    headers.length > 0 && histories.length === 0
      ? [way("headed")]
      : results.length > 0 && !isMostlyRows
        ? [way("none")]
        : [];
  return [...(hasRows ? [way("all")] : []), ...narrow];
}

/** Lines with figures of few digits may be results or chatter. Those that agree cost nothing to guard. */
function shortResults(kinds: LineKind[]): { agreeing: LineKind[]; differing: LineKind[] } {
  const candidates = kinds.filter(
    ({ isClock, inReferences, isRepeated }) =>
      !isClock && [...inReferences].some((line) => resultsIn(line, isRepeated).length > 0),
  );
  const changed = kinds
    .filter(({ differing }) => differing > 0)
    .flatMap(({ inReferences, inRuns }) => [...[...inReferences].slice(0, 3), ...[...inRuns].slice(0, 3)]);
  const isSafe = (kind: LineKind) => {
    const pattern = new RegExp(anyOf([kind]));
    // A coarse clock may have agreed by chance.
    const mayBeClock = [...kind.inReferences].some((line) => OF_A_CLOCK.test(line));
    return kind.differing === 0 && !mayBeClock && !changed.some((line) => pattern.test(line));
  };
  return {
    agreeing: candidates.filter(isSafe),
    differing: candidates.filter(({ differing }) => differing > 0),
  };
}

/** The first word of each line that names the columns of the rows below it. */
function tableHeaders(text: string): string[] {
  const lines = linesOf(text);
  const wordsOf = (line = "") => line.trim().split(/\s+/);
  return lines.flatMap((line, at) => {
    const next = lines[at + 1] ?? "";
    if (isRow(line) || !isRow(next) || findNumbers(line).length > 0) return [];
    const names = wordsOf(line);
    return names.length > 1 && names.length === wordsOf(next).length ? names.slice(0, 1) : [];
  });
}
