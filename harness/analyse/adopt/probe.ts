// Runs a few small cases, to see how the engine takes its input and which of its outputs is which reference.

import { statSync } from "node:fs";
import { join, posix } from "node:path";
import type { Case } from "../../project/case.ts";
import { NAME } from "../../project/name-pattern.ts";
import { isStream } from "../../project/outputs.ts";
import { InputError } from "../../support/errors.ts";
import { isFolder, staysInside } from "../../support/files.ts";
import { groupBy } from "../../support/group-by.ts";
import type { Guess } from "./draft.ts";
import { needsOf, outsideOf } from "./inputs.ts";
import { type Family, familiesOf, type Input, type Layout } from "./layouts.ts";
import { mayBeCompanion, soundsLikeReference, stretchesOf, unpackedName } from "./names.ts";
import { likeness, textAt } from "./texts.ts";
import type { Trial } from "./trial.ts";

const MOST_LAYOUTS = 4;
const MOST_FAMILIES = 8;
const PROBES_AT_ONCE = 3;
const MOST_PROBES = 18;
/** Below this, an output and a reference have too little in common. */
const LEAST_LIKENESS = 0.35;

/** An output, by its name with placeholders, and its references. */
export interface Match extends Family {
  output: string;
  /** The reference's name holds the output's. Otherwise only their texts are alike. */
  isByName: boolean;
  likeness: number;
}

export interface Probed {
  layout: Layout;
  /** The command, and how the input and its folder reach it. */
  start: Guess[];
  matches: Match[];
  /** The names of all the files that the probes wrote, with placeholders. */
  written: Set<string>;
}

/** The first layout and way of starting the engine under which an output turns out to be a reference. */
export async function probe(layouts: Layout[], command: string[], trial: Trial): Promise<Probed> {
  const failures: string[] = [];
  // Every guess gets a few cases, before any gets more.
  for (const most of [PROBES_AT_ONCE, MOST_PROBES]) {
    for (const layout of layouts.slice(0, most === MOST_PROBES ? 1 : MOST_LAYOUTS)) {
      for (const start of waysToStart(command, layout)) {
        const { matches, written, failure } = await probeLayout(layout, start, most, trial);
        if (matches.length > 0) return { layout, start, matches, written };
        if (failure) failures.push(failure);
      }
    }
  }
  const tried = layouts
    .slice(0, MOST_LAYOUTS)
    .map(({ namePattern }) => namePattern)
    .join(", ");
  const example = failures.length > 0 ? `\n${failures[0]}` : "";
  throw new InputError(
    `no output of the command is like a reference; the inputs tried were ${tried}${example}`,
  );
}

function waysToStart(words: string[], { namePattern, inputs }: Layout): Guess[][] {
  const redirect = words.indexOf("<");
  const command = redirect < 0 ? words : words.toSpliced(redirect, 2);
  const way = (why: string, more: string[] = [], stdin?: true): Guess => ({
    why,
    settings: { engine: { command: [...command, ...more] }, stdin },
  });
  const onStdin = way("The program under test. It reads the input on stdin.", [], true);
  let ways = [onStdin, way("The program under test. The input is its last argument.", ["{input}"])];
  if (redirect >= 0) ways = [onStdin];
  else if (command.some((word) => /\{(?:input|name|id|dir)\}/.test(word)))
    ways = [way("The program under test.")];

  if (new Set(inputs.map(({ file }) => posix.dirname(file))).size < inputs.length)
    return ways.map((each) => [each]);
  const whole: Guess = { why: "Each case has a folder, which is copied whole.", settings: { files: ["."] } };
  const variants = namePattern.includes("/") ? [[whole]] : [[], [whole]];
  return variants.flatMap((more) => ways.map((each) => [each, ...more]));
}

/** A small input with a small reference is likely to be quick. */
export function bySize(inputs: Input[], root: string): Input[] {
  const sizeOf = (file: string) => statSync(join(root, file)).size * (file.endsWith(".gz") ? 5 : 1);
  const sizes = new Map(
    inputs.map((input) => [
      input,
      [input.file, ...input.references.values()].reduce((sum, file) => sum + sizeOf(file), 0),
    ]),
  );
  return inputs.toSorted((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
}

async function probeLayout(layout: Layout, start: Guess[], most: number, trial: Trial) {
  const families = familiesOf(layout);
  const ranked = families.toSorted(
    (a, b) => soundsLikeReference(b.baseline) - soundsLikeReference(a.baseline),
  );
  const sorted = bySize(layout.inputs, trial.root);
  const seen: Sighting[] = [];
  const tried = new Set<Input>();
  const shown = new Set<Input>();
  const written = new Set<string>();
  let failure: string | undefined;
  // A family needs a few cases that ran well and have a reference of it.
  const wanted = () =>
    ranked.slice(0, MOST_FAMILIES).flatMap(({ references }) => {
      const lacking = PROBES_AT_ONCE - [...shown].filter((input) => references.has(input)).length;
      return sorted
        .filter((input) => references.has(input) && !tried.has(input))
        .slice(0, Math.max(0, lacking));
    });

  while (tried.size < (seen.length > 0 ? MOST_PROBES : most) && trial.secondsLeft > 0) {
    const inputs = [...new Set(wanted())].slice(0, PROBES_AT_ONCE);
    if (inputs.length === 0 || (seen.length > 0 && trial.secondsLeft < trial.options.budget * 0.75)) break;
    trial.options.progress(`Trying ${inputs.map(({ file }) => file).join(", ")}`);
    const selected = await trial.open([...start, probingGuess(layout, inputs, start, trial)]);
    const round = await trial.run(selected, trial.secondsLeft);
    for (const input of inputs) {
      tried.add(input);
      const testCase = selected.cases.find(({ scenario }) => scenario.file === input.file) as Case;
      const { exitCode, message, tail } = round.results.get(testCase.id) ?? {};
      const outputs = round.outputsOf(testCase);
      const found = families.flatMap((family) => sightingsOf(family, input, outputs, trial.root));
      for (const name of outputs.keys()) written.add(withPlaceholder(name, input.name));
      if (exitCode === 0) shown.add(input);
      else failure ??= [`${input.file}: ${message}`, tail?.text.trimEnd()].filter(Boolean).join("\n");
      // The banner of an engine that gave up is like that of its reference.
      seen.push(...found.filter((sighting) => exitCode === 0 || sighting.likeness > 0.8));
    }
  }
  return { matches: chosen(seen, families), written, failure };
}

/** Lists the cases with their files, and takes all that they write. */
function probingGuess(layout: Layout, inputs: Input[], start: Guess[], trial: Trial): Guess {
  const needs = new Map(inputs.map((input) => [input, needsOf(input, trial.folder)]));
  const outside = [...needs].flatMap(([input, each]) => outsideOf(input, each));
  if (outside.length > 0) trial.moveToCopy(outside);
  const isWhole = start.some(({ settings }) => settings.files);
  const cases = [...needs].map(([{ file, references }, { named }]) => ({
    input: file,
    ...(!isWhole && {
      files: [...named.filter(staysInside), ...[...references.keys()].filter(mayBeCompanion)],
    }),
    ...(!named.every(staysInside) && { workdir: "scenario" }),
  }));
  const { root, namePattern } = layout;
  const outputs = ["stdout", "stderr", "."];
  return {
    why: "",
    settings: { root, namePattern, comment: false, cases, outputs, timeout: trial.secondsPerCase },
  };
}

type Sighting = Pick<Match, "output" | "isByName" | "likeness"> & { family: Family };

function sightingsOf(family: Family, input: Input, outputs: Map<string, string>, root: string): Sighting[] {
  const file = family.references.get(input);
  if (file === undefined || isFolder(join(root, file))) return [];
  const reference = textAt(join(root, file));
  return [...outputs].flatMap(([name, path]) => {
    const output = isStream(name) ? name : withPlaceholder(name, input.name);
    const text = textAt(path);
    const isByName = !isStream(name) && holdsName(family.baseline, output);
    let alike = reference !== undefined && text !== undefined ? likeness(reference, text) : 0;
    if (reference === undefined && text === undefined)
      alike = Number(posix.extname(name) === posix.extname(unpackedName(file))) / 2;
    return isByName || alike >= LEAST_LIKENESS ? { family, output, isByName, likeness: alike } : [];
  });
}

function withPlaceholder(output: string, name: string): string {
  const { start } = stretchesOf(output, Infinity).find(({ text }) => text === name) ?? {};
  return start === undefined ? output : output.slice(0, start) + NAME + output.slice(start + name.length);
}

/** As `gold/a.csv` and `a.csv.ref` hold `a.csv`; but `a.csv.2` may be anything. */
function holdsName(baseline: string, output: string): boolean {
  const rest = baseline.replace(output, "");
  const isWhole = new RegExp(String.raw`^(?:.*[./_-])?\0(?:[./_-].*)?$`).test(baseline.replace(output, "\0"));
  return isWhole && (rest === "" || soundsLikeReference(rest) > 0);
}

/** Gives each output its best family of references, and each reference to one output. */
function chosen(seen: Sighting[], families: Family[]): Match[] {
  const candidates = [
    ...groupBy(seen, ({ family, output }) => `${family.baseline}\0${output}`).values(),
  ].flatMap((sightings): Match[] => {
    const mean = sightings.reduce((sum, each) => sum + each.likeness, 0) / sightings.length;
    return sightings.slice(0, 1).map(({ family, ...rest }) => ({ ...family, ...rest, likeness: mean }));
  });
  // A file at the output's own path is more likely left over from a run, and would always agree with it.
  const trust = ({ baseline, output }: Match) => (baseline === output ? 0 : soundsLikeReference(baseline));
  const most = Math.max(...candidates.map(trust));
  const worth = (match: Match) => match.references.size * (0.1 + match.likeness + Number(match.isByName));
  const best = candidates.filter((match) => trust(match) === most).sort((a, b) => worth(b) - worth(a));

  const matches: Match[] = [];
  const add = (match: Match) => {
    const taken = new Set(matches.flatMap(({ references }) => [...references.values()]));
    const isFree = [...match.references.values()].every((file) => !taken.has(file));
    if (isFree && !matches.some(({ output }) => output === match.output)) matches.push(match);
  };
  for (const match of best) {
    // The logs of another machine or build are alternatives, and no references of a second output.
    const isAlternative =
      !match.isByName &&
      matches.some(({ output }) =>
        best.some(
          (other) =>
            other.output === output && other.baseline === match.baseline && other.likeness >= match.likeness,
        ),
      );
    if (!isAlternative) add(match);
  }
  for (const other of matches.flatMap((match) => namedAlike(match, families))) add(other);
  return matches;
}

/** Once `a.dat` is known to be `a.dat.ref`, `a.frd.ref` must be for `a.frd`, though no probe may have written one. */
function namedAlike({ baseline, output, isByName }: Match, families: Family[]): Match[] {
  const [before = "", after = ""] = baseline.split(output);
  if (!isByName || before + after === "") return [];
  return families
    .filter((family) => family.baseline.startsWith(before) && family.baseline.endsWith(after))
    .map((family) => ({
      ...family,
      output: family.baseline.slice(before.length, family.baseline.length - after.length),
      isByName,
      likeness: 0,
    }))
    .filter((match) => match.output !== "" && !match.output.includes("*") && staysInside(match.output));
}
