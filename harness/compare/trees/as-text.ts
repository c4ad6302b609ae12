// A file that only its name calls XML or YAML is compared as text where it cannot be, or is not meant to be, a tree.
import { InputError } from "../../support/errors.ts";
import type { CompareJob } from "../formats/format.ts";
import type { Work } from "../input/byte-reader.ts";
import { LineReader } from "../input/lines.ts";
import type { Side } from "../input/open.ts";

const LINES_PER_PAUSE = 16_384;

/** Thrown before anything is compared. Its message is the reason, for the report. */
export class ReadAsText extends InputError {}

interface TreeReading<Content> {
  format: string;
  mostMegabytes: number;
  read(bytes: Buffer, file: string, firstLine: number): Content;
}

/**
 * Reads both sides, or throws `ReadAsText`. The baseline decides: a result that has stopped being well-formed is an
 * error, since as text it could agree, unless a filter may have broken it.
 */
export function* readBoth<Content>(job: CompareJob, reading: TreeReading<Content>): Work<[Content, Content]> {
  const { base, tst, settings, identical } = job;
  const isByName = settings.format === undefined;
  const { format, mostMegabytes } = reading;
  const large = [base, tst].find(({ input }) => input.size > mostMegabytes * 2 ** 20);
  if (large) {
    const fault = `it is larger than the limit of ${mostMegabytes} MB for ${format}`;
    throw new (isByName ? ReadAsText : InputError)(fault, { file: large.input.name });
  }
  const reason = isByName ? yield* settingForLines(job) : undefined;
  if (reason) throw new ReadAsText(reason);
  const read = ({ input, firstLine }: Side, mayBeText: boolean) => {
    try {
      return reading.read(input.slice(0, input.size), input.name, firstLine);
    } catch (error) {
      throw mayBeText && error instanceof InputError ? new ReadAsText(error.message) : error;
    }
  };
  const first = read(base, isByName);
  yield;
  return [first, identical ? first : read(tst, isByName && settings.lacksLines === true)];
}

/** Names a setting that only text can honour. A rule for the lines of other outputs is none. */
export function* settingForLines({ base, tst, settings, rulebook }: CompareJob): Work<string | undefined> {
  if (settings.whitespace === "exact") return '"whitespace" is exact';
  if (settings.decimal === "comma") return '"decimal" is comma';
  const tests = rulebook.rules.flatMap(
    ({ lines, from, columns: own, conditions, paths, rule }): ((line: string) => boolean)[] => {
      const columns = conditions?.map(({ column }) => column) ?? own;
      const regex = from ?? lines;
      if (paths) return [];
      if (regex) return [(line) => regex.test(line)];
      if (columns)
        return [(line) => columns.some((column) => typeof column === "number" || line.includes(column))];
      return rule.unordered || rule.widths !== undefined ? [() => true] : [];
    },
  );
  for (const { input } of tests.length > 0 ? [base, tst] : []) {
    const reader = new LineReader(input, 1);
    for (let line = reader.next(); line; line = reader.next()) {
      const { text, number } = line;
      if (tests.some((applies) => applies(text))) return "a rule for lines or columns applies to it";
      if (number % LINES_PER_PAUSE === 0) yield;
    }
  }
  return undefined;
}
