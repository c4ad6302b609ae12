// Pairs inputs with references by their names alone. Only a run can tell which of these guesses is right.

import { basename, dirname, relative } from "node:path/posix";
import { NAME, namingOf } from "../../project/name-pattern.ts";
import { staysInside } from "../../support/files.ts";
import { findFiles, IN_TOOL_FOLDERS } from "../../support/find-files.ts";
import { groupBy } from "../../support/group-by.ts";
import { isProse, soundsLikeReference, stretchesOf, unpackedName } from "./names.ts";

const MOST_PATTERNS = 16;
const FEWEST_INPUTS = 3;
/** How many folders a reference may lie below its input's. */
const DEPTH = 3;

/** Paths start at the project's folder, and are those on the disk, with any `.gz`. */
export interface Input {
  file: string;
  name: string;
  /** The files that may be its references, by the `baseline` setting that would name each. */
  references: Map<string, string>;
}

export interface Layout {
  namePattern: string;
  root: string;
  /** Every file that fits the pattern and is no reference. */
  inputs: Input[];
  /** Those that fit it and are references. */
  lookalikes: string[];
}

/** A quick look at whether a folder holds a suite already. */
export function suiteIn(folder: string) {
  const files = filesBelow(folder, ["*", "*/*", "*/*/*", "*/*/*/*"]);
  const [layout] = layoutsOf(files);
  if (!layout) return undefined;
  const { namePattern, inputs } = layout;
  const count = inputs.filter(({ references }) => [...references.keys()].some(soundsLikeReference)).length;
  return count < FEWEST_INPUTS ? undefined : { namePattern, count, fillsFolder: 8 * count >= files.length };
}

export function filesBelow(folder: string, globs = ["**"]): string[] {
  return findFiles(folder, globs, { ignore: [IN_TOOL_FOLDERS], skipDotFiles: true, skipUnreadable: true });
}

/** The ways in which these files could be a suite, the likeliest first. A command may spell out the pattern. */
export function layoutsOf(files: string[], command: string[] = []): Layout[] {
  const candidates = files.filter((file) => !isProse(file));
  const counts = groupBy(candidates.flatMap(patternsOf), (pattern) => pattern);
  const spelt = new Set(command.map((word) => word.replace(/^.*[=/]/, "")));
  const patterns = [...counts]
    .filter(([pattern, all]) => !pattern.includes("/") || all.length > 1)
    .filter(([pattern]) => spelt.has(pattern) || soundsLikeReference(pattern) === 0)
    .sort(([a, ofA], [b, ofB]) => Number(spelt.has(b)) - Number(spelt.has(a)) || ofB.length - ofA.length)
    .slice(0, MOST_PATTERNS);
  return patterns
    .map(([pattern]) => layoutFor(pattern, candidates))
    .map((layout) => ({ layout, score: scoreOf(layout) * (spelt.has(layout.namePattern) ? 4 : 1) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ layout }) => layout);
}

/** The files in a folder such as `gold` are no inputs. */
function patternsOf(file: string): string[] {
  const name = basename(unpackedName(file));
  if (/[{}*]/.test(name) || soundsLikeReference(basename(dirname(file))) === 2) return [];
  const [, first] = /^([a-z]+)\../i.exec(name) ?? [];
  const [, last] = /.\.([a-z]\w*)$/i.exec(name) ?? [];
  return [
    last && `${NAME}.${last}`,
    first && `${first}.${NAME}`,
    file.includes("/") && `${NAME}/${name}`,
  ].flatMap((pattern) => pattern || []);
}

function scoreOf({ inputs, namePattern }: Layout): number {
  const worth = ({ references }: Input) =>
    Math.max(0, ...[...references.keys()].map((template) => soundsLikeReference(template) || 0.1));
  const total = inputs.reduce((sum, input) => sum + worth(input), 0);
  // Of two patterns that find the same cases, the better leaves fewer files unpaired and gives each its own name.
  const names = new Set(inputs.map(({ name }) => name));
  const isUsual = /\b(?:in?|inp|input)\b/.test(namePattern);
  return total * (1 + (total / inputs.length / 2 + names.size / inputs.length + Number(isUsual)) / 10);
}

function layoutFor(namePattern: string, files: string[]): Layout {
  const all = new Set(files);
  const fitting = files.flatMap((file) => {
    const naming = namingOf(file, namePattern);
    if (!naming || (naming.isPacked && all.has(unpackedName(file)))) return [];
    return { file, name: naming.name, id: naming.id, references: new Map<string, string>() };
  });
  const byFile = new Map(fitting.map((input) => [input.file, input]));
  const inPlainFolders = fitting.filter(({ file }) => soundsLikeReference(basename(dirname(file))) < 2);
  const root = commonFolder(inPlainFolders.map(({ id }) => dirname(id)));
  const finder = new OwnerFinder(inPlainFolders, root);

  const lookalikes = new Set<string>();
  for (const file of files) {
    const isLookalike = byFile.has(file);
    // Without a word such as "benchmark", `scf-2.in` is another input and no reference of `scf.in`.
    const found = [...finder.ownersOf(unpackedName(file))].find(
      ({ template }) => !template.includes("*") && (!isLookalike || soundsLikeReference(template) === 2),
    );
    if (!found) continue;
    if (isLookalike) lookalikes.add(file);
    if (!found.input.references.has(found.template)) found.input.references.set(found.template, file);
  }
  const inputs = fitting.filter(({ file }) => !lookalikes.has(file));
  return { namePattern, root, inputs, lookalikes: [...lookalikes] };
}

function commonFolder(folders: string[]): string {
  let common = folders[0] ?? ".";
  for (const folder of folders) while (!staysInside(relative(common, folder))) common = dirname(common);
  return common;
}

/** Finds the inputs that a file is named after, the longest name first, and then the only input of its folder. */
class OwnerFinder {
  readonly #byFolder: Map<string, Input[]>;
  /** By folder and name; by the folder above and name; and by id. */
  readonly #own: Map<string, Input[]>;
  readonly #cousins: Map<string, Input[]>;
  readonly #ids: Map<string, Input[]>;
  readonly #idDepth: number;
  readonly #root: string;

  constructor(inputs: (Input & { id: string })[], root: string) {
    this.#byFolder = groupBy(inputs, ({ file }) => dirname(file));
    this.#own = groupBy(inputs, ({ file, name }) => `${dirname(file)}\0${name}`);
    this.#cousins = groupBy(inputs, ({ file, name }) => `${dirname(dirname(file))}\0${name}`);
    this.#ids = groupBy(inputs, ({ id }) => relative(root, id));
    this.#idDepth = [...this.#ids.keys()].reduce((most, id) => Math.max(most, id.split("/").length), 1);
    this.#root = root;
  }

  *ownersOf(file: string): Generator<{ input: Input; template: string }> {
    const folders = [dirname(file)];
    while (folders.length < DEPTH) folders.push(dirname(folders.at(-1) ?? "."));
    const other = (inputs: Input[] = []) => inputs.find((input) => unpackedName(input.file) !== file);
    const around = (start: number, text: string, word: string) =>
      file.slice(0, start) + word + file.slice(start + text.length);

    // A tree of references beside the tree of inputs.
    if (this.#idDepth > 1 && !staysInside(relative(this.#root, file))) {
      for (const { text, start } of stretchesOf(file, this.#idDepth + 1)) {
        const input = other(this.#ids.get(text));
        if (input) yield { input, template: `{project}/${around(start, text, "{id}")}` };
      }
    }
    // A folder with inputs of its own is no place for the references of another.
    const home = folders.find((folder) => this.#byFolder.has(folder));
    const maps = home === folders[0] ? [this.#own] : [this.#own, this.#cousins];
    for (const { text, start } of stretchesOf(file, DEPTH)) {
      for (const map of maps) {
        const near = (map === this.#own ? [home ?? "\0"] : folders.slice(1)).filter(
          (folder) => folder === "." || start > folder.length,
        );
        const input = near.map((folder) => other(map.get(`${folder}\0${text}`))).find(Boolean);
        if (input) yield { input, template: relative(dirname(input.file), around(start, text, NAME)) };
      }
    }
    const [only, second] = this.#byFolder.get(home ?? "\0") ?? [];
    const template = relative(home ?? ".", file);
    if (only && !second && other([only]) && soundsLikeReference(template) > 0)
      yield { input: only, template };
  }
}

/** A `baseline` setting, and the reference that it gives each input. */
export interface Family {
  baseline: string;
  references: Map<Input, string>;
}

/** The settings that would name the references, the widest first. A date or version that varies becomes a `*`. */
export function familiesOf({ inputs }: Layout): Family[] {
  const pairs = inputs.flatMap((input) =>
    [...input.references].flatMap(([template, file]) =>
      [template, ...withStars(template)].map((baseline) => ({ baseline, template, input, file })),
    ),
  );
  const byBaseline = groupBy(pairs, ({ baseline }) => baseline);
  const families = [...byBaseline].flatMap(([baseline, members]) => {
    const single = [...groupBy(members, ({ input }) => input).values()]
      .filter(({ length }) => length === 1)
      .flat();
    const widest = Math.max(
      ...[...new Set(members.map(({ template }) => template))].map(
        (template) => byBaseline.get(template)?.length ?? 0,
      ),
    );
    if (baseline.includes("*") && single.length <= widest) return [];
    return { baseline, references: new Map(single.map(({ input, file }) => [input, file])) };
  });
  return families.sort((a, b) => b.references.size - a.references.size);
}

function withStars(template: string): string[] {
  return [...template.matchAll(/(?<=^|[./_=])(?:v?\d+(?:\.\d+)+|[^./_={}]*\d[^./_={}]*)(?=[./_=])/g)].map(
    ({ 0: part, index }) => `${template.slice(0, index)}*${template.slice(index + part.length)}`,
  );
}
