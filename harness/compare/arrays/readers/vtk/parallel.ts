// A parallel data set, such as a .pvtu with its pieces, as one grid. Its files are bundled, since a reader has one input.
import { ByteReader } from "../../../input/byte-reader.ts";
import { checkHolds } from "../../limits.ts";
import { BlockCache } from "./column.ts";
import { VtkFile } from "./file.ts";
import { addNote, type DataArray, type Grid } from "./grid.ts";
import { readXml, readXmlIndex } from "./xml.ts";

const BUNDLE_START = "\0VTK pieces\n";
const SIZE_BYTES = 4;

export const isBundle = (start: Buffer): boolean =>
  start.toString("latin1", 0, BUNDLE_START.length) === BUNDLE_START;

/** The name and the bytes of each file in turn, each after its size. The index comes first. */
export function bundleOf(files: ByteReader[]): Buffer {
  const parts = files.flatMap((file) => [Buffer.from(file.name), file.slice(0, file.size)]);
  const sizeOf = ({ length }: Buffer) => Buffer.from(Uint32Array.of(length).buffer);
  return Buffer.concat([Buffer.from(BUNDLE_START), ...parts.flatMap((part) => [sizeOf(part), part])]);
}

function filesIn(bundle: ByteReader): VtkFile[] {
  let at = BUNDLE_START.length;
  const next = (): Buffer => {
    checkHolds(bundle, at, SIZE_BYTES, "a piece");
    const [size = 0] = new Uint32Array(Uint8Array.from(bundle.slice(at, SIZE_BYTES)).buffer);
    at += SIZE_BYTES + size;
    return bundle.slice(at - size, size);
  };
  const cache = new BlockCache();
  const files: VtkFile[] = [];
  do files.push(new VtkFile(ByteReader.of(next().toString(), next()), cache));
  while (at < bundle.size);
  return files;
}

export function readBundle(bundle: ByteReader): Grid {
  const [index, ...pieces] = filesIn(bundle) as [VtkFile, ...VtkFile[]];
  const whole = readXmlIndex(index);
  for (const file of pieces) {
    const { kind, notes, fieldData, pieces: own } = readXml(file);
    if (kind !== whole.kind) throw file.fault(`its type is ${kind}, and that of its index ${whole.kind}`);
    whole.pieces = whole.pieces.concat(own);
    // A piece may give its own extent as the whole.
    notes.delete("WholeExtent");
    for (const [key, text] of notes) if (whole.notes.get(key) !== text) addNote(whole.notes, key, text);
    // Every piece repeats the time and the like. One that says otherwise gives a second variable.
    whole.fieldData = whole.fieldData.concat(
      fieldData.filter((array) => !whole.fieldData.some((known) => areEqual(known, array))),
    );
  }
  return whole;
}

function areEqual(a: DataArray, b: DataArray): boolean {
  const headOf = ({ name, type, components, length, notes }: DataArray) =>
    JSON.stringify([name, type, components, length, ...notes]);
  if (headOf(a) !== headOf(b)) return false;
  const [first, second] = [a, b].map((array) => (array.printed ?? array).read(0, array.length));
  return first?.every((value, at) => Object.is(value, second?.[at])) ?? false;
}
