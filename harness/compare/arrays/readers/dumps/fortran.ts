// A Fortran file of unformatted sequential records.
import { InputError } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import type { OpenDataset } from "../../dataset.ts";
import type { Axis, Bytes } from "../packed/strided.ts";
import { PackedVariables } from "../packed/variables.ts";
import type { Dtype, DumpField } from "./dtype.ts";
import { dtypeOf, fitFields } from "./layout.ts";
import { bytesOfRecord, type FortranRecord, findMarkers, recordsOf } from "./records.ts";

export const openFortran: OpenDataset = (input, settings) => {
  const file = input.name;
  const dtype = dtypeOf(settings, file);
  const { first, repeated } = dtype;
  const markers = findMarkers(input);
  if (typeof markers === "number") {
    const fault = `it is cut short or damaged: no Fortran record begins at offset ${markers}`;
    throw new InputError(`${fault}; a file of stream or direct access has the format "raw"`, { file });
  }
  const steps = stepsOf(recordsOf(input, markers), dtype);
  const variables = new PackedVariables(file);
  let number = 0;
  for (const record of recordsOf(input, markers)) {
    const repeats = number >= first.length;
    const fields = (first[number] ?? repeated[(number - first.length) % repeated.length]) as DumpField[];
    if (++number > first.length + repeated.length && steps) break;
    const nameOf = ({ name }: DumpField, position: number): string => {
      if (name === undefined) return `record${number}${fields.length > 1 ? `.f${position}` : ""}`;
      return repeats && !steps ? `record${number}.${name}` : name;
    };
    const { source, axes } =
      repeats && steps
        ? inEachStep(input, record, steps)
        : { source: bytesOfRecord(input, record), axes: [] };
    for (const field of fitFields(fields, {
      file,
      subject: `record ${number}`,
      length: record.length,
      nameOf,
    })) {
      const scalar = { littleEndian: markers.littleEndian, ...field.scalar };
      variables.add(source, {
        ...field,
        scalar,
        axes: [...axes, ...field.axes],
      });
    }
  }
  return variables.dataset;
};

/**
 * The repeated records as an axis, if they are alike each time. Their fields must have names: records that only share a
 * type may be different quantities, which one variable would measure against each other.
 */
function stepsOf(records: Iterable<FortranRecord>, { first, repeated }: Dtype) {
  if (repeated.flat().some(({ name }) => name === undefined)) return undefined;
  const firstStep: FortranRecord[] = [];
  let [count, stride] = [-first.length, 0];
  for (const record of records) {
    if (count++ < 0) continue;
    const like = (firstStep[(count - 1) % repeated.length] ??= record);
    if (record.length !== like.length || cutsOf(record) !== cutsOf(like)) return undefined;
    stride ||= record.offset - like.offset;
  }
  const length = count / repeated.length;
  return Number.isInteger(length) && length > 0 ? { length, stride } : undefined;
}

const cutsOf = ({ pieces }: FortranRecord) => pieces?.map(({ length }) => length).join();

/** A record of the first step, with those like it in the others. Where they are in pieces, they are put end to end. */
function inEachStep(input: ByteReader, record: FortranRecord, steps: Axis): { source: Bytes; axes: Axis[] } {
  if (!record.pieces) return { source: bytesOfRecord(input, record), axes: [steps] };
  const read = (target: Buffer, position: number): number => {
    for (let done = 0; done < target.length; ) {
      const [step, offset] = [
        Math.floor((position + done) / record.length),
        (position + done) % record.length,
      ];
      const shifted: Bytes = { read: (part, at) => input.read(part, at + step * steps.stride) };
      bytesOfRecord(shifted, record).read(target.subarray(done), offset);
      done += record.length - offset;
    }
    return target.length;
  };
  return { source: { read }, axes: [{ length: steps.length, stride: record.length }] };
}
