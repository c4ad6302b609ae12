import { GRADIENT, VALUE } from "../interface.ts";
import type { EvaluationParameters } from "./parameters.ts";

const HESSIAN = 4;

/** One evaluation's part of a results file. Each list has a place for every response; one not asked for is unset. */
export interface Results {
  values: (number | undefined)[];
  gradients: (number[] | undefined)[];
  /** The first value that is labelled as one response but stands in the position of another. */
  misplaced?: { label: string; expected: string };
}

/** The file does not hold what the parameters file asked for. */
export class ResultsFileError extends Error {
  /** Which evaluation of the batch, from 0. Unset: the file as a whole. */
  readonly index: number | undefined;
  readonly line: number | undefined;

  constructor(fault: string, index?: number, line?: number) {
    super(fault);
    this.index = index;
    this.line = line;
  }
}

// Fortran writes 1D+5, and leaves the letter out of an exponent of three digits: 1.5-100.
const NUMBER = String.raw`[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[edq][+-]?\d+|[+-]\d{3})?|nan|inf(?:inity)?)`;
const TOKEN = new RegExp(String.raw`(${NUMBER})(?![^\s[\]])|\[\[|\]\]|[[\]]|\S+`, "gi");
const ONLY_A_NUMBER = new RegExp(`^${NUMBER}$`, "i");
const FAILURE = /^\s*fail/i;

export function isResultsNumber(text: string): boolean {
  return ONLY_A_NUMBER.test(text);
}

function toNumber(text: string): number {
  const plain = Number(text);
  if (!Number.isNaN(plain)) return plain;
  if (/inf/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return Number(text.replace(/[dq]|(?<=[\d.])(?=[+-])/i, "e"));
}

/** The answer to each evaluation asked. Lines that begin with `#` separate those of a batch. */
export function parseResults(
  text: string,
  asked: readonly EvaluationParameters[],
  labeled: boolean,
): (Results | "fail")[] {
  const parts = splitAtSeparators(text);
  // A single "fail" fails every evaluation of a batch.
  if (parts.length === 1 && FAILURE.test(parts[0]?.text ?? "")) return asked.map(() => "fail");
  if (parts.length !== asked.length && parts.length + asked.length > 1) {
    const results =
      asked.length === 1 ? "one evaluation" : `${asked.length} evaluations, separated by "#" lines`;
    throw new ResultsFileError(`expected the results of ${results}, but found ${parts.length}`);
  }
  return asked.map((parameters, index) => {
    const part = parts[index] ?? { text: "", line: 1 };
    return FAILURE.test(part.text) ? "fail" : parsePart(part, parameters, labeled, index);
  });
}

interface Part {
  text: string;
  line: number;
}

function splitAtSeparators(text: string): Part[] {
  if (!text.includes("#")) return text.trim() ? [{ text, line: 1 }] : [];
  const parts: Part[] = [];
  let line = 1;
  for (const part of text.split(/^#.*/m)) {
    if (part.trim()) parts.push({ text: part, line });
    line += lineEnds(part);
  }
  return parts;
}

function lineEnds(text: string): number {
  return text.split("\n").length - 1;
}

function parsePart(
  { text, line }: Part,
  asked: EvaluationParameters,
  labeled: boolean,
  index: number,
): Results {
  const results: Results = { values: [], gradients: [] };
  const size = asked.derivatives.length;
  TOKEN.lastIndex = 0;
  let token = TOKEN.exec(text);

  const fail = (expected: string, advice = ""): never => {
    if (!token)
      throw new ResultsFileError(
        `expected ${expected}, but the results end here`,
        index,
        line + lineEnds(text.trimEnd()),
      );
    const found = token[0].length > 40 ? `${token[0].slice(0, 40)}...` : token[0];
    const place = line + lineEnds(text.slice(0, token.index));
    throw new ResultsFileError(
      `expected ${expected}, but found ${JSON.stringify(found)}${advice}`,
      index,
      place,
    );
  };
  const take = (): string => {
    const taken = token?.[0] ?? "";
    token &&= TOKEN.exec(text);
    return taken;
  };
  const number = (what: string): number => (token?.[1] === undefined ? fail(what) : toNumber(take()));
  const labelledNumber = (name: string): number => {
    const value = number(`the value of "${name}"`);
    if (labeled && token?.[0] !== name) fail(`the label "${name}"`);
    const labelFollows = token && token[1] === undefined && !/^[[\]]/.test(token[0]);
    if (labeled || labelFollows) {
      const label = take();
      if (label !== name && asked.functions.some(([other]) => other === label)) {
        results.misplaced ??= { label, expected: name };
      }
    }
    return value;
  };
  const bracketed = (open: string, close: string, count: number, what: string): number[] => {
    if (token?.[0] !== open) fail(`"${open}" and ${what}`);
    take();
    const numbers = Array.from({ length: count }, (_, i) => number(`number ${i + 1} of ${count} in ${what}`));
    if (token?.[0] !== close) fail(`"${close}" after number ${count} of ${what}`);
    take();
    return numbers;
  };
  const each = <T>(wanted: number, read: (name: string) => T): (T | undefined)[] =>
    asked.functions.map(([name, set]) => (Number(set) & wanted ? read(name) : undefined));

  results.values = each(VALUE, labelledNumber);
  results.gradients = each(GRADIENT, (name) => bracketed("[", "]", size, `the gradient of "${name}"`));
  // Only Dakota asks for these two, through a lazy driver, which checks them and passes them on as text.
  each(HESSIAN, (name) => bracketed("[[", "]]", size * size, `the Hessian of "${name}"`));
  for (const [, name] of asked.metadata) labelledNumber(name);
  if (token) {
    const set = asked.functions.map(([, entry]) => entry).join(" ");
    fail("nothing more", `; the active set vector is { ${set} }`);
  }
  return results;
}

/** A well-formed results file in which every number is `value`. */
export function uniformResults(asked: readonly EvaluationParameters[], value: string): string {
  const parts = asked.map(({ functions, derivatives, metadata }) => {
    const wanting = (wanted: number) => functions.filter(([, set]) => Number(set) & wanted);
    const row = `${value} `.repeat(derivatives.length);
    return [
      ...wanting(VALUE).map(([name]) => `${value} ${name}\n`),
      ...wanting(GRADIENT).map(() => `[ ${row}]\n`),
      ...wanting(HESSIAN).map(() => `[[ ${row.repeat(derivatives.length)}]]\n`),
      ...metadata.map(([, name]) => `${value} ${name}\n`),
    ].join("");
  });
  return parts.join("#\n");
}
