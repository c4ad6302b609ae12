import { StudyInputError } from "../errors.ts";
import type { Entry } from "./entry.ts";
import { suggestOrList } from "./suggest.ts";

type BlockName = "method" | "model" | "variables" | "interface" | "responses";

export function idOf(block: Entry): string | undefined {
  return block.find(`id_${block.name}`)?.string || undefined;
}

/** The blocks of an input, found by their ids. */
export class Blocks {
  readonly all: readonly Entry[];
  readonly #file: string;
  readonly #used = new Set<Entry>();

  constructor(all: readonly Entry[], file: string) {
    this.all = all;
    this.#file = file;
    all.forEach((block, index) => {
      const id = idOf(block);
      if (id === undefined && block.name !== "environment") return;
      const duplicate = all.slice(0, index).find((other) => other.name === block.name && idOf(other) === id);
      const named = id === undefined ? "" : ` with the id "${id}"`;
      if (duplicate)
        throw block.error(
          `there is already one ${block.name} block${named}, on line ${duplicate.place.line}`,
        );
    });
  }

  named(name: string): Entry[] {
    return this.all.filter((block) => block.name === name);
  }

  /** The method that the environment names, or else the one that no other block points to. */
  topMethod(pointer: Entry | undefined): Entry {
    const entries = this.all.flatMap((block) => [...block.walk()]);
    const pointers = entries.filter(({ name }) => name === "method_pointer" || name === "sub_method_pointer");
    // Pointers are resolved first. Otherwise a misspelt one would be reported as a second top method.
    const subMethods = pointers.map((entry) => this.#find("method", entry));
    if (pointer) return this.resolve("method", pointer);
    const [top, second] = this.named("method").filter((block) => !subMethods.includes(block));
    if (second) {
      throw second.error(
        `either this method or the one on line ${top?.place.line} could be the top one; name it by "top_method_pointer" in an environment block`,
      );
    }
    // If every method is pointed to, they form a cycle, which is reported when the pointers are followed.
    return this.#use(top ?? subMethods[0] ?? this.#find("method", undefined));
  }

  /** The block that a pointer names. With no pointer it is, as in Dakota, the one without an id, or else the last. */
  resolve(name: BlockName, pointer: Entry | undefined): Entry {
    return this.#use(this.#find(name, pointer));
  }

  unused(): Entry[] {
    return this.all.filter((block) => block.name !== "environment" && !this.#used.has(block));
  }

  #use(block: Entry): Entry {
    this.#used.add(block);
    return block;
  }

  #find(name: BlockName, pointer: Entry | undefined): Entry {
    const blocks = this.named(name);
    if (pointer?.string) {
      const target = blocks.find((block) => idOf(block) === pointer.string);
      if (target) return target;
      const ids = blocks.flatMap((block) => idOf(block) ?? []);
      throw pointer.error(
        `no ${name} block has the id "${pointer.string}"${suggestOrList(pointer.string, ids)}`,
        0,
      );
    }
    const [unnamed, second] = blocks.filter((block) => idOf(block) === undefined);
    if (second)
      throw second.error(
        `this ${name} block and the one on line ${unnamed?.place.line} both lack "id_${name}"`,
      );
    const block = unnamed ?? blocks.at(-1);
    if (block) return block;
    throw new StudyInputError(`the input has no ${name} block`, { file: this.#file, line: 1, column: 1 });
  }
}
