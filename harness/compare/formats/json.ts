// A JSON document, compared by path: objects by key, and arrays by index.

import { InputError } from "../../support/errors.ts";
import { scanNumbers } from "../fast/scan-numbers.ts";
import { settled } from "../fast/settle-pair.ts";
import type { Work } from "../input/byte-reader.ts";
import { Block, bomLength, decode, LF } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import type { Findings } from "../report/findings.ts";
import { type CellsJudgement, judgeCells } from "../rows/judge-cells.ts";
import { measureTables, withScales } from "../rows/measure.ts";
import type { IgnoredCount } from "../rows/rows.ts";
import type { CompiledRule, Rulebook } from "../rules/rulebook.ts";
import { anyIndex, namePathSeries } from "../series/by-path.ts";
import type { CompareJob, FormatReader } from "./format.ts";
import { isContainer, isNumeral, leafCell, leafCells, Trail } from "./json-cells.ts";
import { isNumber, JsonCursor, type JsonValue } from "./json-reader.ts";

const MOST_BYTES = 512 * 2 ** 20;
const VALUES_PER_PAUSE = 8192;
const BYTES_SHOWN = 4096;

function readDocument({ input, firstLine }: Side): JsonValue {
  const { name: file, size } = input;
  if (size > MOST_BYTES) {
    const fault = `it is larger than the limit of ${MOST_BYTES / 2 ** 20} MB for JSON; the formats "jsonl" and "text" have none`;
    throw new InputError(fault, { file });
  }
  const block = new Block(size);
  input.read(block.bytes, 0);
  block.bytes.fill(LF, size);
  return new JsonCursor(file, block, bomLength(input), size, firstLine).document();
}

/** A value on one line, for a report. */
function shown(value: JsonValue): string {
  const end = isContainer(value) ? Math.min(value.end, value.start + BYTES_SHOWN) : value.end;
  return decode(value.block.bytes, value.start, end).replace(/[\r\n]\s*/g, " ");
}

class JsonWalk {
  private visited = 0;
  ignored = 0;

  constructor(
    private readonly findings: Findings,
    private readonly rulebook: Rulebook,
    private readonly active: readonly CompiledRule[],
    private readonly baseFile: string,
    private readonly tstFile: string,
  ) {}

  /** Compares two values at once. For two containers it returns the work instead, which the caller must run. */
  visit(base: JsonValue | undefined, tst: JsonValue | undefined, trail: Trail): Work | undefined {
    if (base && tst && base.kind === tst.kind && isContainer(base)) return this.containers(base, tst, trail);
    if (base && tst && !isContainer(base) && !isContainer(tst)) this.leaves(base, tst, trail);
    else if (this.counts(this.baseFile, base, trail) || this.counts(this.tstFile, tst, trail, this)) {
      const { path } = trail;
      this.findings.addOther({
        ...(base && tst
          ? { kind: "changed", note: `${path} differs` }
          : { kind: base ? "removed" : "added" }),
        ...(base && { baseLine: base.line, base: shown(base) }),
        ...(tst && { tstLine: tst.line, tst: shown(tst) }),
        path,
      });
    }
    return undefined;
  }

  /** Whether a value holds anything that is not ignored. */
  private counts(file: string, value: JsonValue | undefined, trail: Trail, count?: IgnoredCount): boolean {
    return (
      value !== undefined && !leafCells(this.rulebook, this.active, file, value, count, trail).next().done
    );
  }

  private *containers(base: JsonValue, tst: JsonValue, trail: Trail): Work {
    const tstChildren = trail.children(this.tstFile, tst);
    const byKey =
      base.kind === "object" ? new Map([...tstChildren].map((child) => [child.id, child])) : undefined;
    for (const child of trail.children(this.baseFile, base)) {
      const tstChild = byKey ? byKey.get(child.id) : tstChildren.next().value;
      byKey?.delete(child.id);
      const work = this.visit(child.value, tstChild?.value, child.trail);
      if (work) yield* work;
      if (++this.visited % VALUES_PER_PAUSE === 0) yield;
    }
    for (const tstChild of byKey?.values() ?? tstChildren)
      this.visit(undefined, tstChild.value, tstChild.trail);
  }

  private leaves(base: JsonValue, tst: JsonValue, trail: Trail): void {
    const { findings, active, baseFile, tstFile } = this;
    const { clause } = this.rulebook.atPath(active, active.length > 0 ? trail.steps : []);
    if (clause.ignore) {
      if (isNumeral(tst)) this.ignored++;
      return;
    }
    const judge = (): CellsJudgement =>
      judgeCells(
        withScales("base", 0, [leafCell(baseFile, base, trail, clause)]),
        withScales("tst", 0, [leafCell(tstFile, tst, trail, clause)]),
      );
    const numbers =
      base.kind === "word" && tst.kind === "word" && isNumber(baseFile, base) && isNumber(tstFile, tst);
    if (
      numbers &&
      !clause.tolerance.absOfMax &&
      scanNumbers(base, tst, clause) &&
      findings.accepts(settled, tst.line)
    ) {
      if (findings.addSettled(settled, tst.line)) findings.setWorst(judge, base.line, tst.line);
      return;
    }
    const texts = {
      baseLine: base.line,
      tstLine: tst.line,
      base: shown(base),
      tst: shown(tst),
      path: trail.path,
    };
    findings.addJudged(judge(), texts);
  }
}

export const jsonFormat: FormatReader = {
  endings: [".json"],
  address: "path",
  compare: compareJson,
  seriesNamer: () => namePathSeries,
  scopeOfText: ({ path = "$" }) => ({ path: anyIndex(path) }),
};

function* compareJson({ base, tst, rulebook, findings }: CompareJob): Work {
  // A document may stand on one line, where a rule about lines would cover all of it.
  const active = rulebook.rules.filter(({ lines, from, clause }) => clause && !lines && !from);
  const [a, b] = [readDocument(base), readDocument(tst)];
  const [baseFile, tstFile] = [base.input.name, tst.input.name];
  const baseCells = () => leafCells(rulebook, active, baseFile, a);
  if (rulebook.needsScales) {
    // The paths tell the tables apart, so the whole document is measured as one row.
    yield* measureTables("base", [{ line: 0, table: 0, cells: baseCells() }]);
    yield* measureTables("tst", [{ line: 0, table: 0, cells: leafCells(rulebook, active, tstFile, b) }]);
  }
  const walk = new JsonWalk(findings, rulebook, active, baseFile, tstFile);
  yield* walk.visit(a, b, new Trail()) ?? [];
  findings.addIgnored(walk.ignored);
  if (findings.isEmpty && rulebook.ignoring.length > 0)
    findings.nothingCompared = baseCells().next().done === true;
}
