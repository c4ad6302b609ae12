// An HDF5 file that follows no convention of ours.
import type { Attributes, Dataset } from "../../dataset.ts";
import { type StoredVariable, withUniqueNames } from "../stored.ts";
import { type Convention, type Hdf5Contents, setAnew } from "./contents.ts";

/** A dimension scale lists its datasets in the order in which they were attached. Each of those names the scale too. */
const ATTRIBUTES: Convention = { skipped: ["REFERENCE_LIST"] };

export function hdf5Dataset(contents: Hdf5Contents): Dataset {
  const datasets = contents.entries.flatMap((entry) =>
    entry.kind === "dataset"
      ? withAttributes(contents.partsOf(entry), contents.attributesOf(entry, ATTRIBUTES))
      : [],
  );
  const { variables, attributes } = contents.rest();
  return {
    variables: withUniqueNames([...datasets, ...variables]),
    attributes,
    close: () => contents.close(),
  };
}

/** Each part gets them, so that they are still compared when a rule ignores one part. */
export function withAttributes(parts: StoredVariable[], attributes: Attributes): StoredVariable[] {
  for (const part of parts) for (const [name, value] of attributes) setAnew(part.attributes, name, value);
  return parts;
}
