import { posix, resolve } from "node:path";
import type { Group } from "h5wasm";
import type { StudyContext } from "../context.ts";
import { reasonOf, StudyRunError } from "../errors.ts";
import type { Entry } from "../input/entry.ts";
import type { Dataset } from "./dataset.ts";
import { openOutput } from "./file.ts";

/** The version of Dakota's layout that the file follows. */
const LAYOUT_VERSION = "2.1.0";

export interface Hdf5Content {
  /** Paths are from the root. */
  readonly datasets: readonly Dataset[];
  /** By the path of their group, which is empty for the root. */
  readonly attributes: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

/** Loads the library and claims the file before the study runs, so that neither can fail after hours of work. */
export async function openHdf5(
  name: string,
  entry: Entry,
  study: StudyContext,
): Promise<(content: Hdf5Content) => void> {
  const h5 = await import("h5wasm/node").catch((cause: unknown) => {
    throw new StudyRunError(
      'HDF5 output needs the optional package h5wasm; run "npm install h5wasm"',
      entry.place,
      { cause },
    );
  });
  (await h5.ready).activate_throwing_error_handler();
  openOutput(name, entry, study);

  return ({ datasets, attributes }) => {
    try {
      const file = new h5.File(resolve(study.cwd, name), "w");
      try {
        const tree = new Hdf5Tree(file);
        tree.group("").create_attribute("output_version", LAYOUT_VERSION);
        for (const dataset of datasets) tree.add(dataset);
        for (const [path, named] of Object.entries(attributes)) {
          for (const [key, text] of Object.entries(named)) tree.group(path).create_attribute(key, text);
        }
      } finally {
        file.close();
      }
    } catch (cause) {
      throw new StudyRunError(`cannot write "${name}": ${reasonOf(cause)}`, entry.place, { cause });
    }
  };
}

class Hdf5Tree {
  readonly #groups = new Map<string, Group>();

  constructor(root: Group) {
    this.#groups.set("", root).set(".", root);
  }

  /** Makes it, and those above it, if need be. */
  group(path: string): Group {
    const group =
      this.#groups.get(path) ?? this.group(posix.dirname(path)).create_group(posix.basename(path));
    this.#groups.set(path, group);
    return group;
  }

  /** As in Dakota, the scales of `a/b` are the datasets below `_scales/a/b`. */
  add({ path, data, shape = [data.length], scales = [] }: Dataset): void {
    const dataset = this.#create(path, Float64Array.from(data), shape);
    for (const [i, { dimension, name, items }] of scales.entries()) {
      const place = `_scales/${path}/${name}`;
      const isId = /_ids?$/.test(name);
      const values =
        typeof items[0] === "string"
          ? (items as string[])
          : (isId ? Int32Array : Float64Array).from(items as number[]);
      // A square matrix has one scale for both of its dimensions.
      if (scales.findIndex((other) => other.name === name) === i)
        this.#create(place, values, [items.length]).make_scale(name);
      dataset.attach_scale(dimension, `/${place}`);
    }
  }

  #create(path: string, data: Float64Array | Int32Array | string[], shape: readonly number[]) {
    return this.group(posix.dirname(path)).create_dataset({
      name: posix.basename(path),
      data,
      shape: [...shape],
    });
  }
}
