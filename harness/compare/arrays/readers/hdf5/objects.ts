// Finds everything that an HDF5 file's links name.
import type { Hdf5File } from "./library.ts";

export interface Hdf5Object {
  kind: "group" | "dataset" | "type";
  /** Without the first slash, so that of the root is empty. */
  path: string;
  address: number;
  attributeNames: string[];
  /** How many links a group has. */
  children: number;
}

/** A link that is compared by where it points, and not followed. */
export interface Hdf5Link {
  kind: "link";
  path: string;
  link: "soft" | "external" | "hard";
  target: string;
}

export type Hdf5Entry = Hdf5Object | Hdf5Link;

/** Level by level and by name, so that a group with several names is found by the same one in any file. */
export function entriesOf(file: Hdf5File): Hdf5Entry[] {
  const entries: Hdf5Entry[] = [];
  const groups = new Map<number, string>();
  const paths = [""];
  for (const path of paths) {
    const entry = file.call(path || "the root group", (library, id): Hdf5Entry => {
      const at = `/${path}`;
      if (path) {
        const soft = library.get_symbolic_link(id, at);
        if (soft !== null) return { kind: "link", path, link: "soft", target: soft };
        const { filename, obj_path } = library.get_external_link(id, at);
        if (filename !== undefined)
          return { kind: "link", path, link: "external", target: `${filename}:${obj_path}` };
      }
      const kinds = {
        [library.H5G_GROUP]: "group",
        [library.H5G_DATASET]: "dataset",
        [library.H5G_TYPE]: "type",
      } as const;
      const kind = kinds[library.get_type(id, at)];
      if (!kind) throw file.fault(path, "it is a link or an object of an unknown kind");
      const address = Number(
        Buffer.from(Array.from(library.create_object_reference(id, at))).readBigUInt64LE(),
      );
      const first = groups.get(address);
      if (first !== undefined) return { kind: "link", path, link: "hard", target: first };
      const names = kind === "group" ? library.get_names(id, at, false).sort() : [];
      if (kind === "group") groups.set(address, at);
      for (const name of names) paths.push(path ? `${path}/${name}` : name);
      return {
        kind,
        path,
        address,
        attributeNames: library.get_attribute_names(id, at),
        children: names.length,
      };
    });
    entries.push(entry);
  }
  return entries;
}
