// The seam between the readers of array files and the one comparison that they all share.
import type { ByteReader } from "../input/byte-reader.ts";
import type { CompareSettings } from "../settings.ts";

/** Opens a file without reading its values. It throws an `InputError` for whatever it cannot decode. */
export type OpenDataset = (input: ByteReader, settings: CompareSettings) => Dataset;

/** A file as named arrays. Compression, chunking, byte order and stamps are left behind by its reader. */
export interface Dataset {
  /** In the file's order. No two have one name. */
  variables: Variable[];
  /** Those of the file itself. A group's have its path before their names. */
  attributes: Attributes;
  close?(): void;
}

export interface Variable {
  /** As the format's users know it, such as `fields/T`. A complex or compound variable is one for each part: `z.re`. */
  name: string;
  /** The name of the whole, such as `z`. A rule for that applies to each part. */
  partOf?: string;
  type: ElementType;
  /** From the slowest axis to the fastest. It is empty for a single value. */
  shape: number[];
  attributes: Attributes;
  /** The value that it has where none was written, if no attribute says so. */
  fill?: number;
  /**
   * `count` values from the flat index `start`, in the array that `ValuesOf` names for the type. They are valid until
   * the dataset's next read. Reading in rising order must be cheap, and any order must work.
   */
  read(start: number, count: number): Values;
  /** Like `read`, but with the first axis fastest. It is for a file that stores them so, where `read` is costly. */
  readByColumns?(start: number, count: number): Values;
  /** What to call a value, where the format knows better than `name[7,5]`: `temp at node 412 (0.5, 0.25), step 7`. */
  placeOf?(index: number): string;
  /** Where its values lie, if on a mesh. */
  onMesh?: MeshAxis;
  /** Its values are numbers of points or cells, as in a connectivity or a set, and change with their order. */
  refersTo?: MeshNumbers;
  /** One of its axes runs along a set of points or cells, whose order changes with theirs. */
  inSet?: SetAxis;
  /** It only labels points or cells, as Exodus' number maps do, so it means nothing once they are matched by place. */
  isNumbering?: boolean;
  /** Its axes are an image's rows, columns and channels, and a pixel is one outlier whichever channels differ. */
  isImage?: boolean;
  /** For values that the file has as text, and that its type may round. */
  printed?: Printed;
}

export interface Printed {
  /** The values as doubles. */
  read: (start: number, count: number) => Float64Array;
  /** Whether some value has more digits than the type can hold. */
  hasExtraDigits: () => boolean;
}

interface ValuesOf {
  bool: Uint8Array;
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float16: Float32Array;
  float32: Float32Array;
  float64: Float64Array;
  string: string[];
}

export type ElementType = keyof ValuesOf;
export type Values = ValuesOf[ElementType];

export type Attributes = Map<string, Attribute>;

export interface Attribute {
  type: ElementType;
  shape: number[];
  values: Values;
}

/** One axis of a variable, whose index is that of a mesh's point or cell. */
export interface MeshAxis {
  mesh: Mesh;
  over: "points" | "cells";
  axis: number;
  /** The mesh's point or cell at index 0, for a variable of one block. It is 0 when unset. */
  first?: number;
  /**
   * For an axis on which each cell has a run of entries, as in a connectivity of mixed cells: where each run starts,
   * and at last the length of the axis.
   */
  runs?: () => Uint32Array;
}

export interface MeshNumbers {
  mesh: Mesh;
  over: "points" | "cells";
  /** The value that means the mesh's first point or cell: 1 in Exodus, 0 in VTK. */
  from: number;
}

export interface SetAxis {
  /**
   * The names of the variables, each of one axis, that together say what a member is: a node set's nodes, or a side
   * set's elements and sides. They have this `inSet` too.
   */
  members: string[];
  axis: number;
}

/**
 * Its arrays are read on demand, since only a report or a match by coordinates needs them. All the variables on one mesh
 * share one such object, and its coordinates and connectivity are among them.
 */
export interface Mesh {
  /** x, y and z of each point in turn. */
  points(): Float64Array;
  /** Cell `i` has the points `connectivity[offsets[i]]` to before `connectivity[offsets[i + 1]]`, from 0. */
  cells(): { offsets: Uint32Array; connectivity: Uint32Array };
  /** The first point of each piece, for a mesh written in pieces that each repeat the points on their borders. */
  pieces?: number[];
}
