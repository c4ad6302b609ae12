// From what the probes matched to the settings that say where inputs and references lie.

import { posix } from "node:path";
import { literalGlob } from "../../support/find-files.ts";
import { groupBy } from "../../support/group-by.ts";
import { plural } from "../../support/text.ts";
import { type Findings, type Guess, someOf } from "./draft.ts";
import { familiesOf, type Input } from "./layouts.ts";
import { mayBeCompanion, soundsLikeReference, unpackedName } from "./names.ts";
import type { Match, Probed } from "./probe.ts";

/** Where the likeness of an output and its reference is worth a second look. */
const DOUBTFUL_LIKENESS = 0.6;

export function placing(probed: Probed, files: string[]): Findings & { inputs: Input[] } {
  const { layout, matches } = probed;
  const { root, namePattern, lookalikes } = layout;
  const odd = oddReferences(probed);
  const inputs = layout.inputs.filter(
    (input) => odd.has(input) || matches.some(({ references }) => references.has(input)),
  );
  const paired = new Set(inputs);
  const unpaired = layout.inputs.filter((input) => !paired.has(input)).map(({ file }) => file);
  const references = new Set(matches.flatMap((match) => [...match.references.values()]));
  for (const [input, baseline] of odd) references.add(input.references.get(baseline) ?? "");
  const all = new Set(files);
  // Where a file is there both plain and gzipped, both would have one id.
  const twins = inputs.map(({ file }) => `${file}.gz`).filter((file) => all.has(file));
  const leftOut = [...unpaired, ...twins, ...lookalikes.filter((file) => !references.has(file))];
  const globs = (paths: string[]) => paths.map(literalGlob);
  const choice =
    leftOut.length > inputs.length
      ? { include: globs(inputs.map(({ file }) => file)) }
      : { exclude: leftOut.length > 0 ? globs(leftOut) : undefined };

  const doubts: string[] = [];
  if (unpaired.length > 0) doubts.push(`Left out, as no reference was found: ${someOf(unpaired)}.`);
  const unused = files.filter(
    (file) =>
      soundsLikeReference(posix.relative(root, file).split("/").slice(-2).join("/")) === 2 &&
      !references.has(file),
  );
  const others = new Set([
    ...unused,
    ...inputs.flatMap((input) =>
      [...input.references].flatMap(([template, file]) =>
        soundsLikeReference(template) > 0 && !references.has(file) ? file : [],
      ),
    ),
  ]);
  for (const { file } of layout.inputs) others.delete(file);
  if (others.size > 0) doubts.push(`Named like references, and not used: ${someOf([...others])}.`);
  for (const { output, baseline, isByName, likeness } of matches) {
    if (baseline === output)
      doubts.push(`${baseline} is taken for a reference, but may only be left over from an earlier run.`);
    else if (!isByName && likeness < DOUBTFUL_LIKENESS)
      doubts.push(
        `${output} is held against ${baseline}, though only ${Math.round(likeness * 100)}% of their lines are alike.`,
      );
  }
  const inputGuess = {
    why: `${plural(inputs.length, "input")} named ${namePattern} ${inputs.length === 1 ? "has" : "have"} references.`,
    settings: { root, namePattern, ...choice },
  };
  const overrides = [...groupBy([...odd], ([, baseline]) => baseline)].map(([baseline, members]) => ({
    why: `The reference is ${baseline} in ${plural(members.length, "case")}.`,
    settings: { baseline },
    only: members.map(([{ file }]) => file),
  }));
  const guesses = [inputGuess, outputGuess(matches, inputs), ...overrides, ...companions(probed, inputs)];
  return { inputs, guesses, doubts };
}

/** For the inputs that the usual setting gives no one reference: one with the same ending, as `a.mpi=on.output` has. */
function oddReferences({ layout, matches: [match, second] }: Probed): Map<Input, string> {
  if (!match || second || match.isByName) return new Map();
  const isAlike = (template: string) =>
    posix.extname(template) === posix.extname(match.baseline) &&
    soundsLikeReference(template) >= Math.max(1, soundsLikeReference(match.baseline));
  return new Map(
    layout.inputs.flatMap((input) => {
      const template = match.references.has(input)
        ? undefined
        : [...input.references.keys()].findLast(isAlike);
      return template === undefined ? [] : [[input, template] as const];
    }),
  );
}

function outputGuess(matches: Match[], inputs: Input[]): Guess {
  const general = ({ baseline, output, isByName }: Match) =>
    isByName && matches.length > 1 ? baseline.replace(output, "{output}") : baseline;
  const [[baseline] = []] = [...groupBy(matches, general)].sort(([, a], [, b]) => b.length - a.length);
  const outputs = matches.map((match) => {
    const own = general(match) === baseline ? {} : { baseline: match.baseline };
    const optional = matches.length > 1 && match.references.size < inputs.length ? { ifBaseline: true } : {};
    const entry = { name: match.output, ...own, ...optional };
    return Object.keys(entry).length === 1 ? entry.name : entry;
  });
  const pairs = matches.map((match) => `${match.output} with ${match.baseline}`);
  return {
    why: `Compared: ${someOf(pairs, 3)}. References are filtered like the outputs.`,
    settings: { outputs, baseline, rawBaseline: true },
  };
}

/** The files that are named after an input, and are neither its references nor left over from a run. */
function companions({ layout, matches, start, written }: Probed, inputs: Input[]): Guess[] {
  if (start.some(({ settings }) => settings.files)) return [];
  const taken = new Set(matches.flatMap(({ references }) => [...references.values()]));
  const wanted = new Set(inputs);
  const sharing = familiesOf(layout).flatMap(({ baseline, references }) => {
    if (
      !mayBeCompanion(baseline) ||
      written.has(baseline) ||
      matches.some(({ output }) => output === baseline)
    )
      return [];
    return [...references]
      .filter(([input, file]) => wanted.has(input) && !taken.has(file))
      .map(([input]) => ({ input, name: unpackedName(baseline) }));
  });
  const byInput = [...groupBy(sharing, ({ input }) => input)].map(([{ file }, own]) => ({
    file,
    files: own.map(({ name }) => name),
  }));
  return [...groupBy(byInput, ({ files }) => files.join(", "))].map(([names, group]) => ({
    why: `The engine may read ${names}, which it did not write.`,
    settings: { files: group[0]?.files },
    only: group.length < inputs.length ? group.map(({ file }) => file) : undefined,
  }));
}
