// The setting `dtype`, which says what a file without a header holds: `nx:i4, ny:i4; time:f8, T:*f8`.
import { parseScalar, type Scalar } from "../packed/scalar.ts";

export interface DumpField {
  name?: string;
  scalar: Scalar;
  shape: number[];
  /** It repeats to fill what the other fields leave. */
  takesRest: boolean;
}

/** The fields of each record. A raw dump is one record. */
export interface Dtype {
  first: DumpField[][];
  /** They follow those, in turn, to the end of the file. */
  repeated: DumpField[][];
}

const FIELD = /^(?:([A-Za-z_]\w*)\s*:\s*)?(\*?)\s*(?:(\d+)|\(([\d\s,]+)\))?\s*(.*)$/s;

/** Its meaning, or what is wrong with it. */
export function parseDtype(text: string): Dtype | string {
  const [, before, bracketed] = /^((?:[^[]*;)?)\s*\[(.*)\]\s*$/s.exec(text) ?? [];
  const records: DumpField[][] = [];
  for (const record of (bracketed === undefined ? text : before + bracketed).split(";")) {
    const fields = record.split(/,(?![^(]*\))/).map((field) => parseField(field.trim()));
    const fault = fields.find((field) => typeof field === "string");
    if (fault !== undefined) return fault;
    records.push(fields as DumpField[]);
  }
  if (records.some((fields) => fields.filter(({ takesRest }) => takesRest).length > 1))
    return 'only one field of a record can have "*"';
  const names = records.flat().flatMap(({ name }) => name ?? []);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) return `two fields are named ${twice}`;
  const repeated = records.splice(-(bracketed?.split(";").length ?? 1));
  return { first: records, repeated };
}

function parseField(text: string): DumpField | string {
  const [, name, star, count, lengths, type = ""] = FIELD.exec(text) ?? [];
  const shape = (count ?? lengths)?.match(/\d+/g)?.map(Number) ?? [];
  if (shape.some((length) => length === 0 || length > 2 ** 48)) return `"${text}" has an impossible length`;
  const scalar = parseScalar(type);
  return typeof scalar === "string" ? scalar : { name, scalar, shape, takesRest: star === "*" };
}
