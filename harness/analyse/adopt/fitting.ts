// Fits filters, masks and tolerances to the outputs of the trial.

import { join } from "node:path";
import { compareSeries, type Rule } from "../../compare/index.ts";
import { filteredPart, sourceOf } from "../../judge/baselines.ts";
import { prepare } from "../../judge/extract/prepare.ts";
import type { Case } from "../../project/case.ts";
import { declarationOf, specOf } from "../../project/outputs.ts";
import { Baselines } from "../../store/baselines/baselines.ts";
import type { Part } from "../../store/baselines/read.ts";
import { bytesOf } from "../../support/content.ts";
import { CaseError, InputError } from "../../support/errors.ts";
import { literalGlob } from "../../support/find-files.ts";
import { groupBy } from "../../support/group-by.ts";
import { withTempFolder } from "../../support/temp-folder.ts";
import { examine } from "../calibrate/examine.ts";
import { chaosRules } from "./chaos.ts";
import { type Findings, type Guess, someOf } from "./draft.ts";
import { type Filtering, filteringsOf, type Texts } from "./filters.ts";
import { textAt } from "./texts.ts";
import { largest, type Need, needOf, toleranceDoubts, toleranceGuesses } from "./tolerances.ts";
import type { Round, Trial } from "./trial.ts";

/** Filters and masks are chosen from this many cases of each output, and this much of their text. */
const MOST_SAMPLES = 200;
const MOST_CHARACTERS = 32 << 20;

/** One output of a case that ended well. */
interface Sample {
  id: string;
  file: string;
  output: string;
  template: string;
  reference: Part;
  /** The raw output of each round that has it. */
  runs: { path: string; round: Round }[];
}

export async function fit(draft: Guess[], rounds: Round[], trial: Trial): Promise<Findings> {
  const samples = await samplesOf((await trial.open(draft)).cases, rounds);
  const byOutput = groupBy(samples, ({ template }) => template);
  const chosen: Filtering[] = [];
  const rules: Rule[] = [];
  for (const [template, ofOutput] of byOutput) {
    const output = byOutput.size > 1 ? template.replaceAll("{name}", "*") : undefined;
    const some = ofOutput.slice(0, MOST_SAMPLES);
    const ways = filteringsOf(await textsOf(some, trial.root)).map((way) => forOutput(way, output));
    const way = await bestOf(ways, some, (each) => trial.open([...draft, ...filterGuesses([each])]));
    if (way) chosen.push(way);
    const cases = byId((await trial.open([...draft, ...filterGuesses(chosen)])).cases);
    rules.push(...(await clockRules(some, cases)).map((rule) => ({ ...rule, output })));
  }
  const guesses = filterGuesses(chosen);
  if (rules.length > 0) guesses.push({ why: "Clocks, which differ between two runs.", settings: { rules } });

  const chaos = await chaosIn(samples, byId((await trial.open([...draft, ...guesses])).cases));
  guesses.push(...chaos.guesses);

  const cases = byId((await trial.open([...draft, ...guesses])).cases);
  const needs = new Map<string, Need>();
  for (const [file, ofCase] of groupBy(samples, (sample) => sample.file)) {
    // An output that stays a failure must not keep the case's others from passing, and so from being guarded.
    const found = (await needsOf(ofCase, cases)).filter((need) => need !== undefined);
    if (found.length > 0) needs.set(file, largest(found));
  }
  return {
    guesses: [...guesses, ...toleranceGuesses(needs)],
    doubts: [...chosen.flatMap(({ doubt }) => doubt ?? []), ...chaos.doubts, ...toleranceDoubts(needs)],
  };
}

/** The rules for each case that they make agree with its reference. */
async function chaosIn(samples: Sample[], cases: Map<string, Case>): Promise<Findings> {
  const guesses: Guess[] = [];
  for (const sample of samples) {
    await orNothing(async () => {
      const testCase = cases.get(sample.id) as Case;
      const {
        base,
        sides: [run],
        options,
      } = await sidesOf({ ...sample, runs: sample.runs.slice(0, 1) }, testCase);
      if (!run || (await needOf(base, run, options))) return;
      const output = testCase.outputs.length > 1 ? literalGlob(sample.output) : undefined;
      const rules = (await chaosRules(base, run, options)).map((rule) => ({ ...rule, output }));
      if (
        rules.length === 0 ||
        !(await needOf(base, run, { ...options, rules: [...(options.rules ?? []), ...rules] }))
      )
        return;
      const why = `${sample.id} seems chaotic, so its rows with ${String(rules[0]?.where)} are compared by their statistics.`;
      guesses.push({ why, settings: { rules }, only: [sample.file] });
    });
  }
  const files = someOf(guesses.flatMap(({ only = [] }) => only));
  return {
    guesses,
    doubts:
      guesses.length > 0
        ? [
            `Taken for chaotic: ${files}. Only a large change of their late rows fails, and later lines that differed are ignored.`,
          ]
        : [],
  };
}

const byId = (cases: Case[]) => new Map(cases.map((testCase) => [testCase.id, testCase]));

async function samplesOf(cases: Case[], rounds: Round[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const testCase of cases) {
    const { id, scenario } = testCase;
    const good = rounds.filter(({ results }) => results.get(id)?.exitCode === 0);
    const outputs = good.map((round) => ({ round, paths: round.outputsOf(testCase) }));
    const references = await orNothing(() => new Baselines().of(testCase));
    for (const [output, reference] of references ?? []) {
      const runs = outputs.flatMap(({ round, paths }) =>
        [paths.get(output) ?? []].flat().map((path) => ({ path, round })),
      );
      const template = declarationOf(testCase, output)?.template ?? output;
      if (runs.length > 0) samples.push({ id, file: scenario.file, output, template, reference, runs });
    }
  }
  return samples;
}

/** A fault of one case is reported when the case is judged. */
async function orNothing<Value>(work: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError || error instanceof CaseError) return undefined;
    throw error;
  }
}

/** Filters are for lines of text, and not for tables, trees or arrays. */
async function textsOf(samples: Sample[], root: string): Promise<Texts[]> {
  const texts: Texts[] = [];
  let room = MOST_CHARACTERS;
  for (const {
    output,
    reference: { file },
    runs,
  } of samples) {
    const [reference, run, rerun] = [join(root, file), ...runs.map(({ path }) => path)].map(textAt);
    if (reference === undefined || run === undefined) continue;
    const start = { text: run.slice(0, 4096) };
    const read = await orNothing(() => compareSeries(start, start, { outputName: output }));
    if (read?.format === "text") texts.push({ reference, run, rerun });
    room -= reference.length + run.length;
    if (room < 0) break;
  }
  return texts;
}

function forOutput({ filters, values, why, doubt }: Filtering, output?: string): Filtering {
  const where = `In ${output ?? "the output"}, `;
  return {
    filters: filters.map((filter) => ({ ...filter, output })),
    values: values?.map((value) => ({ ...value, output })),
    why: why && `${where}${why}.`,
    doubt: doubt && `${where}${doubt}.`,
  };
}

function filterGuesses(ways: Filtering[]): Guess[] {
  const orUnset = <Item>(items: Item[]) => (items.length > 0 ? items : undefined);
  const filters = orUnset(ways.flatMap((way) => way.filters));
  const values = orUnset(ways.flatMap((way) => way.values ?? []));
  return (filters ?? values)
    ? [{ why: ways.flatMap(({ why }) => why ?? []).join(" "), settings: { filters, values } }]
    : [];
}

/** The way that guards the most, unless a narrower one lets clearly more cases pass. */
async function bestOf(
  ways: Filtering[],
  samples: Sample[],
  open: (way: Filtering) => Promise<{ cases: Case[] }>,
) {
  if (ways.length < 2) return ways[0];
  const counts: number[] = [];
  for (const way of ways)
    counts.push((await needsOf(samples, byId((await open(way)).cases))).filter(Boolean).length);
  return ways.find((_, at) => (counts[at] ?? 0) >= 0.75 * Math.max(...counts));
}

/** The reference and the runs as they would be compared. */
function sidesOf({ output, reference, runs }: Sample, testCase: Case) {
  return withTempFolder(async (tempPath) => {
    const spec = specOf(testCase, output);
    const sides = [];
    for (const { path, round } of runs) {
      const folders = round.store.runOf(testCase)?.folders ?? {
        project: testCase.scenario.suite.projectRoot,
      };
      sides.push({ bytes: await bytesOf((await prepare(spec, { path }, folders, tempPath)).content) });
    }
    return { base: sourceOf(await filteredPart(reference, testCase)), sides, options: spec.options };
  });
}

async function needsOf(samples: Sample[], cases: Map<string, Case>): Promise<(Need | undefined)[]> {
  const needs: (Need | undefined)[] = [];
  for (const sample of samples) {
    const need = await orNothing(async () => {
      const { base, sides, options } = await sidesOf(sample, cases.get(sample.id) as Case);
      const distinct = sides.filter(({ bytes }, at) => at === 0 || !sides[0]?.bytes.equals(bytes));
      const all = await Promise.all(distinct.map((side) => needOf(base, side, options)));
      return all.every((each) => each !== undefined) ? largest(all) : undefined;
    });
    needs.push(need);
  }
  return needs;
}

/** The rules by which `calibrate` would leave out the timings and timestamps that still differ between the runs. */
async function clockRules(samples: Sample[], cases: Map<string, Case>): Promise<Rule[]> {
  const rules = new Map<string, Rule>();
  for (const sample of samples.filter(({ runs }) => runs.length > 1)) {
    await orNothing(async () => {
      const {
        sides: [first, second],
        options,
      } = await sidesOf(sample, cases.get(sample.id) as Case);
      if (!first || !second || first.bytes.equals(second.bytes)) return;
      const { masks } = await examine(
        {
          output: sample.output,
          samples: [
            { source: first, from: "run 1" },
            { source: second, from: "run 2" },
          ],
          steady: false,
        },
        { options, current: options, policy: { margin: 10, loosest: 0.005 } },
      );
      for (const { rule } of masks) rules.set(JSON.stringify(rule), rule);
    });
  }
  return [...rules.values()];
}
