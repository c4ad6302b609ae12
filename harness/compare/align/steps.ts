// Rows that are of one step belong together, however far apart their other numbers have drifted.
import { alike } from "../rows/judge-cells.ts";
import { rowsAlike } from "../rows/pairing.ts";
import type { Row } from "../rows/rows.ts";
import type { Match } from "./meeting.ts";

const numbersOf = ({ cells }: Row): string[] =>
  cells.flatMap(({ numbers }) => numbers.map(({ value }) => value));

/** A row's numbers up to the first that tells it from its neighbour, if more follow. */
function stepOf(row: Row, neighbours: (Row | undefined)[]): string | undefined {
  const neighbour = neighbours.find((other) => other && alike(row.cells, other.cells));
  if (!neighbour) return undefined;
  const [own, other] = [numbersOf(row), numbersOf(neighbour)];
  const count = own.findIndex((value, at) => value !== other[at]) + 1;
  return count > 0 && count < own.length ? own.slice(0, count).join(" ") : undefined;
}

/** The test of whether two of these rows are of one step. */
export function sameStepAmong(...sides: Row[][]): Match {
  let steps: Map<Row, string | undefined> | undefined;
  return (base, tst) => {
    steps ??= new Map(
      sides.flatMap((rows) =>
        rows.map((row, at) => [row, stepOf(row, [rows[at - 1], rows[at + 1]])] as const),
      ),
    );
    const step = steps.get(base);
    return step !== undefined && step === steps.get(tst) && rowsAlike(base, tst);
  };
}
