// Classic NetCDF: a header, the variables of fixed size, and then records that each hold one step of all the others.

import type { ByteReader } from "../../../input/byte-reader.ts";
import { checkHolds, countOf } from "../../limits.ts";
import { decodeInPlace, widthOf } from "../../values.ts";
import { Room } from "../stored.ts";
import { windowedCopier } from "../windowed.ts";
import { damaged, type Header, HeaderReader, padded } from "./classic-header.ts";
import { asStrings, type NetcdfFile, type NetcdfVariable } from "./netcdf-file.ts";

export function readClassicNetcdf(input: ByteReader): NetcdfFile & { end: number } {
  const header = new HeaderReader(input).read();
  const layouts = layoutsOf(input, header);
  const inRecords = layouts.filter(({ hasRecords }) => hasRecords);
  // A lone variable's records have no padding between them.
  const recordBytes = inRecords.reduce(
    (sum, { bytes }) => sum + (inRecords.length > 1 ? padded(bytes) : bytes),
    0,
  );
  const records =
    header.records ??
    Math.max(0, Math.floor((input.size - (inRecords[0]?.begin ?? input.size)) / (recordBytes || 1)));
  const dimensions = new Map([...header.dimensions].map(([name, length]) => [name, length || records]));
  const [copy, sharedRoom] = [windowedCopier(input), new Room()];
  let [totalBytes, end] = [header.size, header.size];

  const variables = layouts.map(({ name, type, isText, begin, bytes, hasRecords, ...declared }) => {
    const pieces = hasRecords ? records : 1;
    end = Math.max(end, pieces > 0 ? padded(begin + (pieces - 1) * recordBytes + bytes) : begin);
    if (pieces > 0) {
      if (begin < header.size) throw damaged(input, `${name} begins inside it`);
      checkHolds(input, begin, (pieces - 1) * recordBytes + bytes, name);
      totalBytes += pieces * bytes;
    }
    const read = (start: number, count: number, room = sharedRoom) => {
      const target = room.take(count * widthOf(type));
      for (let done = 0; done < target.length; ) {
        const offset = start * widthOf(type) + done;
        const length = Math.min(target.length - done, bytes - (offset % bytes));
        copy(
          target.subarray(done, done + length),
          begin + Math.floor(offset / bytes) * recordBytes + (offset % bytes),
        );
        done += length;
      }
      return decodeInPlace(target, { type, littleEndian: false });
    };
    const shape = declared.dimensions.map((dimension) => dimensions.get(dimension) ?? 0);
    const variable: NetcdfVariable = { ...declared, name, type, shape, read };
    return isText ? asStrings(variable) : variable;
  });
  if (totalBytes > input.size) throw damaged(input, "its variables overlap");
  return { dimensions, variables, attributes: header.attributes, end };
}

/** `bytes` is the size of a variable, or of one of its records. */
function layoutsOf(input: ByteReader, header: Header) {
  return [...header.variables].map(([name, declared]) => {
    const lengths = declared.dimensions.map((dimension) => header.dimensions.get(dimension) ?? 0);
    if (lengths.includes(0, 1)) throw damaged(input, `the unlimited dimension of ${name} is not its first`);
    const hasRecords = lengths[0] === 0;
    const type = declared.type === "char" ? "uint8" : declared.type;
    const bytes = countOf(lengths.slice(hasRecords ? 1 : 0)) * widthOf(type);
    if (!Number.isSafeInteger(bytes)) throw damaged(input, `${name} has ${bytes} bytes`);
    return { ...declared, name, type, isText: declared.type === "char", hasRecords, bytes };
  });
}
