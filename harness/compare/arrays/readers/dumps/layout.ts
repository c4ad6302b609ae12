// Fits the fields of a `dtype` to the bytes of a file or of a record.
import { InputError } from "../../../../support/errors.ts";
import type { CompareSettings } from "../../../settings.ts";
import { countOf } from "../../limits.ts";
import { denseAxes } from "../packed/strided.ts";
import type { Field } from "../packed/variables.ts";
import { type Dtype, type DumpField, parseDtype } from "./dtype.ts";

export function dtypeOf({ dtype }: CompareSettings, file: string): Dtype {
  const parsed =
    dtype === undefined ? 'it has no header, so it needs a "dtype" such as f8' : parseDtype(dtype);
  if (typeof parsed === "string") throw new InputError(parsed, { file });
  return parsed;
}

/** The bytes that the fields must fill. */
export interface Space {
  file: string;
  /** For messages. */
  subject: string;
  length: number;
  nameOf(field: DumpField, position: number): string;
}

const sizeOf = ({ shape, scalar }: DumpField): number => countOf(shape) * scalar.size;

/** The field with `*` repeats to fill the space; if there is none, all of them do. Offsets count from its start. */
export function fitFields(fields: DumpField[], space: Space): Field[] {
  const rest = fields.find(({ takesRest }) => takesRest);
  const total = fields.reduce((sum, field) => sum + sizeOf(field), 0);
  const [fixed, unit] = rest ? [total - sizeOf(rest), sizeOf(rest)] : [0, total];
  const repeats = (space.length - fixed) / unit;
  if (!Number.isInteger(repeats) || repeats < 0) {
    const needs = `${fixed > 0 ? `${fixed} and then ` : ""}a multiple of ${unit}`;
    const fault = `${space.subject} has ${space.length} bytes, but its dtype takes ${needs}`;
    throw new InputError(fault, { file: space.file });
  }
  let end = 0;
  return fields.map((field, position) => {
    const offset = end;
    end += sizeOf(field) * (field === rest ? repeats : 1);
    const hasRepeats = rest ? field === rest : repeats !== 1;
    const axes = [
      ...(hasRepeats ? [{ length: repeats, stride: unit }] : []),
      ...denseAxes(field.shape, field.scalar.size),
    ];
    return { name: space.nameOf(field, position), scalar: field.scalar, offset, axes };
  });
}
