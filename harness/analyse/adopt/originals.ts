// A scratch folder does not hold an engine that is given an absolute path, or a script that moves to its own folder.
// One that wrote over a reference would destroy it, and then agree with it.

import { constants, copyFileSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { STATE_FOLDER } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { someOf } from "./draft.ts";
import type { Layout } from "./layouts.ts";
import { textAt } from "./texts.ts";

/** Of larger suites, the smallest files are copied, and the rest only watched. */
const MOST_COPIED_BYTES = 256 << 20;

const pathAtStart = (text: string): string =>
  (/^[/\\]([^\s"'=,;<>()]*)/.exec(text)?.[1] ?? "").replaceAll("\\", "/");

/** What may be an input or a reference, and the files that an input names by an absolute path. */
export function filesOfSuite(layouts: Layout[], files: string[], folder: string): string[] {
  const inputs = layouts.flatMap((layout) => layout.inputs);
  const all = new Set(files);
  const homes = [folder, realpathSync(folder)];
  const named = [...new Set(inputs.map(({ file }) => file))].flatMap((file) => {
    const text = textAt(join(folder, file)) ?? "";
    return homes.flatMap((home) => text.split(home).slice(1).map(pathAtStart));
  });
  const paired = inputs.flatMap(({ file, references }) => [file, ...references.values()]);
  return [...new Set([...paired, ...named])].filter((file) => all.has(file));
}

/** Copies of the user's files, from which those that the engine changes are put back. */
export class Originals {
  readonly #folder: string;
  readonly #copies: string;
  readonly #kept = new Map<string, { stamp?: string; copy?: string }>();

  constructor(folder: string, copies: string) {
    this.#folder = folder;
    this.#copies = copies;
  }

  keep(files: string[]): void {
    const sized = files.map((file) => ({ file, size: this.#stat(file)?.size ?? 0 }));
    let room = MOST_COPIED_BYTES;
    for (const { file, size } of sized.sort((a, b) => a.size - b.size)) {
      const copy = join(this.#copies, file);
      room -= size;
      const isCopied = room >= 0 && tryCopy(join(this.#folder, file), copy);
      this.#kept.set(file, { stamp: this.#stamp(file), copy: isCopied ? copy : undefined });
    }
  }

  /** Puts back what has changed, and then ends the adoption. */
  check(): void {
    const changed = [...this.#kept].filter(([file, { stamp }]) => this.#stamp(file) !== stamp);
    if (changed.length === 0) return;
    const lost = changed.filter(([file, { copy }]) => !copy || !this.#putBack(file, copy));
    const names = (entries: typeof changed) => someOf(entries.map(([file]) => file));
    const outcome =
      lost.length > 0
        ? `restore ${names(lost)} from version control`
        : `the old text is back, and any other is in ${STATE_FOLDER}/rescued`;
    throw new InputError(
      `${names(changed)} changed while the command ran; ${outcome}. Make the command and the inputs write only in the folder where the command is started`,
    );
  }

  /** The new text is saved first, as it may be the user's own edit. */
  #putBack(file: string, copy: string): boolean {
    const path = join(this.#folder, file);
    if (!this.#stat(file)) return tryCopy(copy, path);
    if (this.#stat(file)?.size === statSync(copy).size && readFileSync(path).equals(readFileSync(copy)))
      return true;
    return tryCopy(path, join(this.#folder, STATE_FOLDER, "rescued", "adopt", file)) && tryCopy(copy, path);
  }

  #stat(file: string) {
    return statSync(join(this.#folder, file), { throwIfNoEntry: false });
  }

  #stamp(file: string): string | undefined {
    const stat = this.#stat(file);
    return stat && `${stat.ino} ${stat.size} ${stat.mtimeMs}`;
  }
}

function tryCopy(from: string, to: string): boolean {
  try {
    mkdirSync(dirname(to), { recursive: true });
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
    return true;
  } catch {
    return false;
  }
}
