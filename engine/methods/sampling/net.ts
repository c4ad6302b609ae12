import type { StudyContext } from "../../context.ts";
import { StudyInputError } from "../../errors.ts";
import type { Entry } from "../../input/entry.ts";
import { readNamedFile } from "../../input/files.ts";
import {
  DEPTH,
  decodeColumn,
  type GeneratingMatrix,
  netCoordinates,
  randomDigits,
  scramble,
} from "../../numerics/nets/digital-net.ts";
import {
  interlacedSobolMatrix,
  SOBOL_COLUMNS,
  SOBOL_DIMENSIONS,
  sobolMatrix,
} from "../../numerics/nets/sobol.ts";
import { activeVariables } from "../../problem/problem.ts";
import type { MethodSetup } from "../method.ts";
import type { SampleDesign } from "../uncertainty/draws.ts";

interface Matrices {
  count: number;
  columns: number;
  rows: number;
  at(dimension: number): GeneratingMatrix;
}

/** An integer as it was written, and a way to make an error that points at it. */
interface Cell {
  text: string;
  error(fault: string): StudyInputError;
}

/** Reads what stands below `low_discrepancy`. */
export function readNet(
  entry: Entry,
  samples: Entry,
  { study, problem }: MethodSetup,
): { design: SampleDesign; isRandom: boolean } {
  const net = entry.find("digital_net") ?? entry;
  const source = net.find("generating_matrices")?.children[0];
  const matrices =
    source && source.name !== "predefined"
      ? userMatrices(net, source, study)
      : predefinedMatrices(net, source, study);
  const variables = activeVariables(problem);
  if (variables.length > matrices.count) {
    throw (source ?? net).error(
      `each of the ${variables.length} variables needs a generating matrix, but there are only ${matrices.count}`,
    );
  }
  if (samples.number > 2 ** matrices.columns) {
    throw samples.error(
      `${samples.number} samples are more than the ${2 ** matrices.columns} points that "m_max" ${matrices.columns} allows`,
    );
  }
  const unbounded = variables.find(({ distribution }) => distribution?.lower === -Infinity);
  if (unbounded && net.has("no_digital_shift")) {
    throw net
      .get("no_digital_shift")
      .error(`without a shift the first point lies at the lower bounds, and "${unbounded.label}" has none`);
  }
  const [scrambled, shifted] = [!net.has("no_scrambling"), !net.has("no_digital_shift")];
  const depth = net.find("t_scramble");
  if (depth && !scrambled) study.notice(depth, '"t_scramble" has no effect with "no_scrambling"');
  if (depth && scrambled && depth.number < matrices.rows) {
    throw depth.error(`"t_scramble" must be at least ${matrices.rows}, the number of rows in the matrices`);
  }
  const ordering = net.find("ordering")?.which("natural") ?? "gray_code";
  return {
    isRandom: scrambled || shifted,
    design(count, dimension, random) {
      const plain = matrices.at(dimension);
      const matrix = scrambled ? scramble(plain, depth?.number ?? DEPTH, random) : plain;
      return netCoordinates(matrix, count, ordering, shifted ? randomDigits(random) : 0n);
    },
  };
}

function predefinedMatrices(net: Entry, source: Entry | undefined, study: StudyContext): Matrices {
  for (const name of ["m_max", "t_max", "integer_format"]) {
    if (net.has(name))
      study.notice(net.get(name), `"${name}" has no effect: it describes matrices given inline or in a file`);
  }
  return source?.has("sobol_order_2")
    ? {
        count: SOBOL_DIMENSIONS / 2,
        columns: SOBOL_COLUMNS,
        rows: 2 * SOBOL_COLUMNS,
        at: interlacedSobolMatrix,
      }
    : { count: SOBOL_DIMENSIONS, columns: SOBOL_COLUMNS, rows: SOBOL_COLUMNS, at: sobolMatrix };
}

function userMatrices(net: Entry, source: Entry, { cwd }: StudyContext): Matrices {
  if (!net.has("m_max") || !net.has("t_max")) {
    throw source.error(
      'your own generating matrices need "m_max" and "t_max", their numbers of columns and rows',
    );
  }
  const [columns, rows] = [net.get("m_max").number, net.get("t_max").number];
  const order =
    net.find("integer_format")?.which("most_significant_bit_first") ?? "least_significant_bit_first";
  const lines = source.name === "file" ? fileCells(source, cwd) : inlineCells(source, columns);
  if (lines.length === 0) throw source.error(`"${source.string}" has no matrices`);
  const matrices = lines.map((cells) => {
    const matrix = cells.map((cell) => {
      const digits = /^\+?(\d+)(\.0*)?$/.exec(cell.text)?.[1];
      if (!digits)
        throw cell.error(`expected a whole number in plain digits, not ${JSON.stringify(cell.text)}`);
      if (BigInt(digits) >> BigInt(rows))
        throw cell.error(`${digits} does not fit in the ${rows} bits of "t_max"`);
      return decodeColumn(BigInt(digits), rows, order);
    });
    if (matrix.length === columns) return matrix;
    throw (cells[0] as Cell).error(
      `a matrix needs ${columns} integers, as "m_max" says, but this one has ${matrix.length}`,
    );
  });
  return {
    count: matrices.length,
    columns,
    rows,
    at: (dimension) => matrices[dimension] as GeneratingMatrix,
  };
}

function inlineCells(list: Entry, width: number): Cell[][] {
  const cells = list.strings.map(
    (text, index): Cell => ({ text, error: (fault) => list.error(fault, index) }),
  );
  return Array.from({ length: Math.ceil(cells.length / width) }, (_, row) =>
    cells.slice(row * width, (row + 1) * width),
  );
}

/** Blanks, commas or semicolons separate the integers, and `#` starts a comment. */
function fileCells(file: Entry, cwd: string): Cell[][] {
  return readNamedFile(file, cwd)
    .split("\n")
    .map((line, row) =>
      Array.from(line.replace(/#.*/, "").matchAll(/[^\s,;"]+/g), ({ 0: text, index }): Cell => {
        const place = { file: file.string, line: row + 1, column: index + 1 };
        return { text, error: (fault) => new StudyInputError(fault, place) };
      }),
    )
    .filter((cells) => cells.length > 0);
}
