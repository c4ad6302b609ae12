// NumPy's .npy: a header that is a Python dictionary, and then one array.
import { InputError } from "../../../support/errors.ts";
import type { OpenDataset } from "../dataset.ts";
import { checkHolds, countOf } from "../limits.ts";
import { type NumericType, ValueReader, widthOf } from "../values.ts";

export const isNpy = (start: Buffer): boolean => start.toString("latin1", 0, 6) === "\x93NUMPY";

const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

export const openNpy: OpenDataset = (input) => {
  checkHolds(input, 0, 12, "the header");
  const start = input.slice(0, 12);
  const [from, length] = start[6] === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  checkHolds(input, from, length, "the header");
  const header = /'([<>|])([iuf])([1248])', 'fortran_order': False, 'shape': \(([\d, ]*)\)/.exec(
    input.slice(from, length).toString(),
  );
  if (!isNpy(start) || !header) throw new InputError("its header cannot be read", { file: input.name });
  const [, order, kind = "", width, lengths = ""] = header;
  const type = `${KINDS[kind]}${8 * Number(width)}` as NumericType;
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [];
  checkHolds(input, from + length, countOf(shape) * widthOf(type), "the array");
  const reader = new ValueReader(input);
  const read = (first: number, count: number) =>
    reader.read(from + length + first * widthOf(type), count, { type, littleEndian: order !== ">" });
  return { variables: [{ name: "array", type, shape, attributes: new Map(), read }], attributes: new Map() };
};
