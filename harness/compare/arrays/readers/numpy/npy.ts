// NumPy's .npy: a header that is a Python dictionary, and then one array.
import { InputError } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import type { OpenDataset } from "../../dataset.ts";
import { checkHolds, countOf } from "../../limits.ts";
import { parseScalar } from "../packed/scalar.ts";
import { denseAxes } from "../packed/strided.ts";
import { type Field, PackedVariables } from "../packed/variables.ts";
import { type Literal, parseLiteral } from "./literal.ts";

const LONGEST_HEADER = 2 ** 20;
const MOST_AXES = 64;

/** A file, or a member of an archive. */
type Npy = Pick<ByteReader, "name" | "size" | "slice">;

export const isNpy = (start: Buffer): boolean => start.toString("latin1", 0, 6) === "\x93NUMPY";

export const openNpy: OpenDataset = (input) => {
  const variables = new PackedVariables(input.name);
  for (const field of fieldsOfNpy(input, "array")) variables.add(input, field);
  return variables.dataset;
};

/** The array under `name`; or for a structured type, each of its fields as `name.field`. */
export function fieldsOfNpy(input: Npy, name: string): Field[] {
  const { header, end } = readHeader(input);
  const [descr, byColumns] = [header.get("descr"), header.get("fortran_order")];
  if (header.size !== 3 || typeof byColumns !== "boolean") throw unreadableHeader(input);
  const shape = shapeOf(header.get("shape"), input);
  const { size, fields } = layoutOf(descr, input);
  const length = countOf(shape) * size;
  checkHolds(input, end, length, "the array");
  if (end + length < input.size) {
    const fault = `it has ${input.size - end - length} bytes after its array, which would go unchecked`;
    throw new InputError(`${fault}; several arrays belong in a .npz file`, { file: input.name });
  }
  const axes = byColumns ? denseAxes(shape.toReversed(), size).reverse() : denseAxes(shape, size);
  return fields.map((field) => ({ ...within({ name, offset: end, axes }, field), partOf: name }));
}

function readHeader(input: Npy): { header: Map<Literal, Literal>; end: number } {
  checkHolds(input, 0, 12, "the header");
  const start = input.slice(0, 12);
  if (!isNpy(start)) throw new InputError("it does not begin as a .npy file does", { file: input.name });
  const version = `${start[6]}.${start[7]}`;
  if (!["1.0", "2.0", "3.0"].includes(version))
    throw new InputError(`it is a .npy file of the unknown version ${version}`, { file: input.name });
  const [from, length] = version === "1.0" ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  checkHolds(input, from, length, "the header");
  if (length > LONGEST_HEADER) throw new InputError("its header is longer than 1 MiB", { file: input.name });
  const header = parseLiteral(input.slice(from, length).toString(version === "3.0" ? "utf8" : "latin1"));
  if (!(header instanceof Map)) throw unreadableHeader(input);
  return { header, end: from + length };
}

/** The bytes of one item, and the fields in it. */
function layoutOf(descr: Literal | undefined, input: Npy): { size: number; fields: Field[] } {
  if (typeof descr === "string") {
    const scalar = parseScalar(descr);
    if (typeof scalar === "string")
      throw new InputError(`${scalar}; the format "binary" compares the file by bytes`, { file: input.name });
    return { size: scalar.size, fields: [{ name: "", scalar, offset: 0, axes: [] }] };
  }
  if (!Array.isArray(descr) || descr.length === 0) throw unreadableHeader(input);
  let size = 0;
  const fields = descr.flatMap((entry) => {
    const [names, type, lengths = []] = Array.isArray(entry) ? entry : [];
    // A field may have a title before its name.
    const name = Array.isArray(names) ? names[1] : names;
    if (typeof name !== "string") throw unreadableHeader(input);
    const [item, shape] = [layoutOf(type, input), shapeOf(lengths, input)];
    const place = { name: `.${name}`, offset: size, axes: denseAxes(shape, item.size) };
    size += countOf(shape) * item.size;
    const isPadding = name === "" && item.fields[0]?.scalar.form === "opaque";
    return isPadding ? [] : item.fields.map((field) => within(place, field));
  });
  if (!Number.isSafeInteger(size) || fields.some(({ axes }) => axes.length > MOST_AXES))
    throw unreadableHeader(input);
  return { size, fields };
}

function within(outer: Omit<Field, "scalar">, { name, scalar, offset, axes }: Field): Field {
  return { name: outer.name + name, scalar, offset: outer.offset + offset, axes: [...outer.axes, ...axes] };
}

function shapeOf(lengths: Literal | undefined, input: Npy): number[] {
  if (Array.isArray(lengths) && lengths.length <= MOST_AXES && lengths.every(Number.isSafeInteger))
    return lengths as number[];
  throw unreadableHeader(input);
}

const unreadableHeader = ({ name }: Npy) => new InputError("its header cannot be read", { file: name });
