// The one comparison of two datasets, whatever files they came from.
import type { CompareJob } from "../formats/format.ts";
import type { Work } from "../input/byte-reader.ts";
import { judgeNumbers } from "../numbers/judge.ts";
import type { Dataset } from "./dataset.ts";
import { countOf } from "./limits.ts";

const SLICE = 32768;

export function* compareDatasets(base: Dataset, tst: Dataset, { findings, rulebook }: CompareJob): Work {
  const partners = new Map(tst.variables.map((variable) => [variable.name, variable]));
  for (const a of base.variables) {
    const b = partners.get(a.name);
    partners.delete(a.name);
    if (!b) findings.addOther({ kind: "removed", path: a.name });
    else if (a.type !== b.type || String(a.shape) !== String(b.shape))
      findings.addOther({ kind: "changed", path: a.name, note: `${a.name} changed its type or shape` });
    else {
      const tolerance = {
        ...rulebook.general.tolerance,
        ...(a.type.startsWith("float") && { integers: true }),
      };
      for (let start = 0, size = countOf(a.shape); start < size; start += SLICE) {
        const count = Math.min(SLICE, size - start);
        const [x, y] = [a.read(start, count), b.read(start, count)];
        for (let at = 0; at < count; at++) {
          const [was, is] = [String(x[at]), String(y[at])];
          if (was === is || (a.type !== "string" && judgeNumbers(was, is, tolerance).agree)) continue;
          const path = a.placeOf?.(start + at) ?? `${a.name}[${start + at}]`;
          findings.addOther({ kind: "changed", path, note: `${path}: ${was} became ${is}` });
        }
        yield;
      }
    }
  }
  for (const path of partners.keys()) findings.addOther({ kind: "added", path });
}
