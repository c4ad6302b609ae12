// The one comparison of two trees: objects by key, and arrays by index unless a rule lets them come in any order.
import { scanNumbers, scanTexts } from "../fast/scan-numbers.ts";
import { settled } from "../fast/settle-pair.ts";
import type { CompareJob } from "../formats/format.ts";
import type { Work } from "../input/byte-reader.ts";
import type { Findings } from "../report/findings.ts";
import type { TextPair } from "../report/listing.ts";
import { textStyleOf } from "../rows/cells.ts";
import { type CellsJudgement, judgeCells } from "../rows/judge-cells.ts";
import { measureTables, withScales } from "../rows/measure.ts";
import { arrayAround } from "../rules/json-path.ts";
import { type Clause, looksAtLines } from "../rules/rulebook.ts";
import { flip } from "../rules/signs.ts";
import { judgeSamples } from "../rules/statistics.ts";
import { AnyOrder } from "./any-order.ts";
import { PLAIN_STYLE, TreeCells } from "./cells.ts";
import { type Child, Trail } from "./trail.ts";
import type { Branch, Leaf, Tree, TreeNode } from "./tree.ts";
import { flippedVectors, samplesIn } from "./whole-values.ts";

const VALUES_PER_PAUSE = 8192;

export function* compareTrees(base: Tree, tst: Tree, job: CompareJob): Work {
  const { rulebook, findings, settings } = job;
  // A document may stand on one line, where a rule about lines would cover all of it.
  const rules = rulebook.rules.filter((rule) => !looksAtLines(rule));
  const cells = new TreeCells(
    rulebook,
    rules.filter(
      ({ clause, rule, paths }) =>
        clause ?? rule.oneSign ?? (rule.numbersOnly || (rule.key && paths?.flatMap(arrayAround).length)),
    ),
    { ...PLAIN_STYLE, dialect: textStyleOf(settings).dialect },
  );
  const [baseTops, tstTops] = [topsOf(base), topsOf(tst)];
  if (rulebook.needsScales) {
    // The paths tell the tables apart, so the whole document is measured as one row.
    const rowsOf = (tops: Top[]) =>
      tops.map(({ node, trail }) => ({ line: 0, table: 0, cells: cells.below(node, trail) }));
    yield* measureTables("base", rowsOf(baseTops));
    yield* measureTables("tst", rowsOf(tstTops));
  }
  function* cellsIn(tops: Top[]) {
    for (const { node, trail } of tops) yield* cells.below(node, trail);
  }
  const hasVectors = !job.identical && rules.some(({ rule }) => rule.oneSign);
  const flipped = hasVectors ? yield* flippedVectors(cellsIn(baseTops), cellsIn(tstTops)) : new Set<string>();
  const walk = new Walk(cells, new AnyOrder(rulebook, rules, cells, job.base.input.name), flipped, findings);
  for (const [at, { node, trail }] of baseTops.entries())
    yield* walk.visit(node, tstTops[at]?.node, trail) ?? [];
  findings.addIgnored(walk.ignored);
  if (rules.some(({ clause }) => clause?.statistics)) {
    const samples = yield* samplesIn(cellsIn(baseTops), job.base.input.name);
    judgeSamples(samples, yield* samplesIn(cellsIn(tstTops), job.tst.input.name), findings);
  }
  if (findings.isEmpty && rulebook.ignoring.length > 0)
    findings.nothingCompared = !cells.counts(base.root, new Trail());
}

type Top = Pick<Child, "node" | "trail">;

function topsOf({ root, beside = [] }: Tree): Top[] {
  const trail = new Trail();
  const others = beside.map(({ node, step, written }) => ({
    node,
    trail: new Trail(trail, step, 0, written),
  }));
  return [{ node: root, trail }, ...others];
}

class Walk {
  private visited = 0;
  private differs = false;
  ignored = 0;

  constructor(
    private readonly cells: TreeCells,
    private readonly anyOrder: AnyOrder,
    /** The vectors of the result that are judged with the opposite sign. */
    private readonly flipped: Set<string>,
    /** When unset, the walk only tries whether two nodes agree, and records nothing. */
    private readonly findings?: Findings,
  ) {}

  /** Compares two nodes at once. For two branches it returns the work instead, which the caller must run. */
  visit(base: TreeNode | undefined, tst: TreeNode | undefined, trail: Trail): Work | undefined {
    if (base?.kind === "leaf" && tst?.kind === "leaf") this.leaves(base, tst, trail);
    else if (base && tst && base.kind !== "leaf" && tst.kind === base.kind && base.type === tst.type)
      return base.kind === "object" ? this.objects(base, tst, trail) : this.arrays(base, tst, trail);
    else if (this.cells.counts(base, trail) || this.cells.counts(tst, trail, this))
      this.differ(base, tst, trail, "differs");
    return undefined;
  }

  private differ(base: TreeNode | undefined, tst: TreeNode | undefined, trail: Trail, how: string): void {
    this.differs = true;
    if (!this.findings) return;
    const { path } = trail;
    this.findings.addOther({
      ...(base && tst ? { kind: "changed", note: `${path} ${how}` } : { kind: base ? "removed" : "added" }),
      ...(base && { baseLine: base.line, base: base.shown() }),
      ...(tst && { tstLine: tst.line, tst: tst.shown() }),
      path,
    });
  }

  private *objects(base: Branch, tst: Branch, trail: Trail): Work {
    const byKey = new Map([...trail.children(tst)].map((child) => [child.id, child]));
    const ordered = base.order && tst.order && !sameKeys(base.order, tst.order) && new Set<unknown>();
    for (const child of trail.children(base)) {
      const partner = byKey.get(child.id);
      byKey.delete(child.id);
      if (ordered && partner && this.cells.counts(child.node, child.trail)) ordered.add(child.trail.step);
      const work = this.visit(child.node, partner?.node, child.trail);
      if (work) yield* work;
      if (this.differs && !this.findings) return;
      if (++this.visited % VALUES_PER_PAUSE === 0) yield;
    }
    for (const child of byKey.values()) this.visit(undefined, child.node, child.trail);
    if (ordered && !this.anyOrder.allows(base, trail) && isReordered(base, tst, ordered))
      this.differ(base, tst, trail, "has its elements in another order");
  }

  private *arrays(base: Branch, tst: Branch, trail: Trail): Work {
    let baseChildren: Iterable<Child> = trail.children(base);
    let partners: Iterator<Child | undefined, undefined> & Iterable<Child | undefined> = trail.children(tst);
    if (this.anyOrder.allows(base, trail) || this.anyOrder.allows(tst, trail)) {
      const items = [...baseChildren];
      const agree = (a: Child, b: Child) => this.agree(a, b);
      partners = (yield* this.anyOrder.partners(items, [...trail.children(tst)], agree)).values();
      baseChildren = items;
    }
    for (const child of baseChildren) {
      const work = this.visit(child.node, partners.next().value?.node, child.trail);
      if (work) yield* work;
      if (this.differs && !this.findings) return;
      if (++this.visited % VALUES_PER_PAUSE === 0) yield;
    }
    for (const child of partners) if (child) this.visit(undefined, child.node, child.trail);
  }

  private agree(base: Child, tst: Child): boolean {
    const trial = new Walk(this.cells, this.anyOrder, this.flipped);
    Array.from(trial.visit(base.node, tst.node, base.trail) ?? []);
    return !trial.differs;
  }

  private leaves(base: Leaf, tst: Leaf, trail: Trail): void {
    const { findings, cells } = this;
    const rules = cells.rulesAt(trail);
    const { clause } = rules;
    if (clause.ignore) {
      this.ignored += tst.countNumbers();
      return;
    }
    const judge = (): CellsJudgement => {
      const values = [base.read(), tst.read()] as const;
      // YAML may quote a string on one side only.
      const isLiteral = values.some(({ form }) => form === "literal");
      const [a, b] = values.map((value) =>
        isLiteral && value.form === "prose" ? { ...value, form: "literal" as const } : value,
      );
      const result = cells.cellOf(b ?? values[1], tst.type, trail, rules);
      if (rules.oneSign) {
        const tokens = [...result.numbers, ...(result.withDoubtful?.().numbers ?? [])];
        for (const token of tokens) if (token.vector && this.flipped.has(token.vector)) flip(token);
      }
      return judgeCells(
        withScales("base", 0, [cells.cellOf(a ?? values[0], base.type, trail, rules)]),
        withScales("tst", 0, [result]),
      );
    };
    const isSettled = !(rules.oneSign && this.flipped.size > 0) && scan(base, tst, clause);
    if (!findings) this.differs ||= !(isSettled ? settled : judge()).agree;
    else if (isSettled && findings.accepts(settled, tst.line)) {
      const leads = findings.addSettled(settled, tst.line);
      if (leads !== 0) findings.setLeader(leads, settled, () => [judge(), textsOf(base, tst, trail)]);
    } else findings.addJudged(judge(), textsOf(base, tst, trail));
  }
}

function textsOf(base: Leaf, tst: Leaf, { path }: Trail): TextPair {
  return { baseLine: base.line, tstLine: tst.line, base: base.shown(), tst: tst.shown(), path };
}

/** True when `settled` has judged two leaves that are numbers. */
function scan(base: Leaf, tst: Leaf, clause: Clause): boolean {
  if (clause.tolerance.absOfMax || base.type !== tst.type) return false;
  const [a, b] = [base.number(), tst.number()];
  if (typeof a === "string" && typeof b === "string") return scanTexts(a, b, clause);
  return typeof a === "object" && typeof b === "object" && scanNumbers(a, b, clause);
}

function sameKeys(base: readonly string[], tst: readonly string[]): boolean {
  return base.length === tst.length && base.every((key, at) => key === tst[at]);
}

/** Whether the members with these keys have moved. A key that comes more often on one side is reported elsewhere. */
function isReordered({ order: base = [] }: Branch, { order: tst = [] }: Branch, keys: Set<unknown>): boolean {
  const surplus = new Map<string, number>();
  for (const key of base) surplus.set(key, (surplus.get(key) ?? 0) + 1);
  for (const key of tst) surplus.set(key, (surplus.get(key) ?? 0) - 1);
  const counts = (key: string) => keys.has(key) && surplus.get(key) === 0;
  return !sameKeys(base.filter(counts), tst.filter(counts));
}
