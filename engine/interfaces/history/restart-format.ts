// The restart file, line by line. docs/study-engine/drivers.md specifies it, and every later release must read it.
import { StudyInputError } from "../../errors.ts";
import { type Evaluation, GRADIENT, type Response, VALUE } from "../interface.ts";

const FORMAT = "basecheck-restart";
const VERSION = 1;

export function headerLine(seed: number): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, seed })}\n`;
}

/** The settings of an interface that decide its results. A record is reused only if all of them match. */
export interface InterfaceIdentity {
  id: string | null;
  direct: boolean;
  drivers: readonly string[];
  components: readonly string[];
  inputFilter: string | null;
  outputFilter: string | null;
  variables: readonly string[];
  responses: readonly string[];
}

/** Equal for equal identities, whatever the order of their fields. */
export function identityKey({
  id,
  direct,
  drivers,
  components,
  inputFilter,
  outputFilter,
  variables,
  responses,
}: InterfaceIdentity): string {
  return JSON.stringify({ id, direct, drivers, components, inputFilter, outputFilter, variables, responses });
}

export interface RestartRecord {
  /** The key of its interface's identity. */
  key: string;
  evaluation: Evaluation;
  response: Response;
}

export function interfaceLine(number: number, key: string): string {
  return `{"define":${number},${key.slice(1)}\n`;
}

export function evaluationLine(
  number: number,
  evaluation: Evaluation,
  { values, gradients }: Response,
): string {
  const { id, point, activeSet, derivativeVariables } = evaluation;
  const hasGradients = activeSet.some((bits) => bits & GRADIENT);
  const record = {
    interface: number,
    evaluation: id,
    point: point.map(encode),
    values: activeSet.map((bits, i) => (bits & VALUE ? encode(values[i] as number) : null)),
    ...(hasGradients && {
      by: derivativeVariables,
      gradients: activeSet.map((bits, i) => (bits & GRADIENT ? gradients?.[i]?.map(encode) : null)),
    }),
  };
  return `${JSON.stringify(record)}\n`;
}

/** JSON cannot write these numbers, so they are stored as strings. */
const SPECIAL = ["NaN", "Infinity", "-Infinity", "-0"];

function encode(value: number): number | string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

function decode(value: unknown): number {
  if (typeof value === "number" || SPECIAL.includes(value as string)) return Number(value);
  throw new Error("not a number");
}

function expectList(value: unknown, length: number): unknown[] {
  if (Array.isArray(value) && value.length === length) return value;
  throw new Error("wrong length");
}

export function isRestartText(text: string): boolean {
  return new RegExp(`^\\s*\\{.*"format"\\s*:\\s*"${FORMAT}"`).test(text);
}

/** The first `limit` evaluations. A last line that a kill cut short is left out. */
export function parseRestart(
  text: string,
  file: string,
  limit: number,
): { seed: number | undefined; records: RestartRecord[] } {
  const fail = (line: number, fault: string): never => {
    throw new StudyInputError(fault, { file, line, column: 1 });
  };
  if (text === "") return { seed: undefined, records: [] };
  const lines = text.split("\n");
  if (!isRestartText(text)) fail(1, "this is not a basecheck restart file; those of Dakota cannot be read");
  const version =
    /"version"\s*:\s*(\d+)/.exec(lines[0] ?? "")?.[1] ?? fail(1, "the format version is missing");
  if (Number(version) !== VERSION)
    fail(1, `format version ${version} needs a newer basecheck; this one reads ${VERSION}`);

  const interfaces = new Map<unknown, InterfaceIdentity & { key: string }>();
  const records: RestartRecord[] = [];
  for (let at = 1; at < lines.length && records.length < limit; at++) {
    const line = lines[at] as string;
    if (!line.trim()) continue;
    try {
      const fields = JSON.parse(line);
      if ("define" in fields) interfaces.set(fields.define, { ...fields, key: identityKey(fields) });
      else records.push(toRecord(fields, interfaces.get(fields.interface)));
    } catch {
      if (at === lines.length - 1) break;
      const advice = records.length > 0 ? `; --stop-restart ${records.length} reads what comes before` : "";
      fail(at + 1, `this record is damaged${advice}`);
    }
  }
  const seed = /"seed"\s*:\s*(\d+)/.exec(lines[0] ?? "")?.[1];
  return { seed: seed === undefined ? undefined : Number(seed), records };
}

function toRecord(
  fields: Record<string, unknown>,
  identity: (InterfaceIdentity & { key: string }) | undefined,
): RestartRecord {
  if (!identity) throw new Error("no such interface");
  const count = identity.responses.length;
  const derivativeVariables = ((fields.by ?? []) as unknown[]).map(decode);
  const values = expectList(fields.values, count);
  const gradients = expectList(fields.gradients ?? values.map(() => null), count).map((row) =>
    row === null ? undefined : expectList(row, derivativeVariables.length).map(decode),
  );
  return {
    key: identity.key,
    evaluation: {
      id: decode(fields.evaluation),
      point: expectList(fields.point, identity.variables.length).map(decode),
      activeSet: values.map((value, i) => (value === null ? 0 : VALUE) | (gradients[i] ? GRADIENT : 0)),
      derivativeVariables,
    },
    response: { values: values.map((value) => (value === null ? Number.NaN : decode(value))), gradients },
  };
}
