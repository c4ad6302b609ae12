// The one comparison of two datasets, whatever files they came from.
import { withoutRunFolders } from "../../support/run-folder.ts";
import { plural } from "../../support/text.ts";
import type { CompareJob } from "../formats/format.ts";
import type { Work } from "../input/byte-reader.ts";
import type { Findings } from "../report/findings.ts";
import type { Clause, Rulebook } from "../rules/rulebook.ts";
import type { Rule } from "../settings.ts";
import type { Attribute, Attributes, Dataset, Variable } from "./dataset.ts";
import { errorsOf } from "./judge/errors.ts";
import { judgeVariable, valuePairOf } from "./judge/judge-variable.ts";
import { isFloatType, textOf } from "./judge/number-text.ts";
import { withSignsSettled } from "./judge/one-sign.ts";
import { VariablePair } from "./judge/pair.ts";
import { reportVariable } from "./judge/report-variable.ts";
import { visitVariable } from "./judge/visit-variable.ts";
import { countOf, SLICE_VALUES } from "./limits.ts";

/** The two may be one dataset, where the files have the same bytes. */
export function* compareDatasets(base: Dataset, tst: Dataset, { findings, rulebook }: CompareJob): Work {
  const walk = new Walk(findings, rulebook);
  const byName = ({ variables }: Dataset) => new Map(variables.map((variable) => [variable.name, variable]));
  for (const [name, a, b] of partners(byName(base), byName(tst))) yield* walk.variable(name, a, b);
  yield* walk.attributes([], base.attributes, tst.attributes);
  findings.nothingCompared = walk.hasIgnored && !walk.hasCompared && findings.isEmpty;
}

function partners<Item>(base: Map<string, Item>, tst: Map<string, Item>) {
  const names = new Set([...base.keys(), ...tst.keys()]);
  return [...names].map((name) => [name, base.get(name), tst.get(name)] as const);
}

/** The names by which a rule may select a variable: `cells.v.re`, and for that part also `cells.v` and `cells`. */
function namesOf(name: string, whole = name): string[] {
  const names = [name];
  if (!name.startsWith(`${whole}.`)) return names;
  for (let dot = whole.length; dot >= 0; dot = name.indexOf(".", dot + 1)) names.push(name.slice(0, dot));
  return names;
}

class Walk {
  hasIgnored = false;
  hasCompared = false;

  constructor(
    private readonly findings: Findings,
    private readonly rulebook: Rulebook,
  ) {}

  *variable(name: string, base?: Variable, tst?: Variable): Work {
    const names = namesOf(name, (base ?? tst)?.partOf);
    const clause = this.rulebook.ofVariable(names);
    if (clause.ignore) {
      this.hasIgnored = true;
      this.findings.addIgnored(tst ? countOf(tst.shape) : 0);
    } else {
      this.hasCompared ||= base !== undefined && countOf(base.shape) > 0;
      yield* this.values(name, clause, base, tst, clause.exact ? undefined : this.rulebook.oneSignOf(name));
    }
    if (base && tst) yield* this.attributes(names, base.attributes, tst.attributes);
  }

  /** Each is judged as a small variable, such as `T@units`. Only those that differ count among the values. */
  *attributes(variable: string[], base: Attributes, tst: Attributes): Work {
    for (const [key, a, b] of partners(base, tst)) {
      const slash = variable.length === 0 ? key.lastIndexOf("/") : -1;
      const owners = variable.length > 0 ? variable : [key.slice(0, Math.max(0, slash))];
      const names = owners.map((owner) => `${owner}@${key.slice(slash + 1)}`);
      const name = names[0] as string;
      const clause = this.rulebook.ofAttribute(names, owners);
      if (clause.ignore) continue;
      this.hasCompared ||= clause.rule !== undefined;
      if (!(a && b && areEqual(a, b)))
        yield* this.values(name, clause, a && asVariable(name, a), b && asVariable(name, b));
    }
  }

  private *values(
    name: string,
    clause: Clause,
    base?: Variable,
    tst?: Variable,
    oneSign?: Rule["oneSign"],
  ): Work {
    const { findings } = this;
    const about = { path: name, variable: name };
    if (!base || !tst) {
      const kind = base ? "removed" : "added";
      findings.addOther({
        kind,
        ...about,
        note: `${name} ${kind}: ${describeWhole((base ?? tst) as Variable)}`,
      });
    } else if (base.type !== tst.type || String(base.shape) !== String(tst.shape)) {
      const what = [base.type !== tst.type && "type", String(base.shape) !== String(tst.shape) && "shape"];
      const change = `${describeWhole(base)} became ${describeWhole(tst)}`;
      const note = `${name} changed its ${what.filter(Boolean).join(" and ")}: ${change}`;
      findings.addOther({ kind: "changed", ...about, note });
      const { visit } = findings.visitors;
      const newNonfinite = visit && (yield* firstNonfinite(tst));
      if (newNonfinite && !(yield* firstNonfinite(base)))
        visit([], { kind: "changed", ...about, newNonfinite });
    } else {
      const pair = new VariablePair(base, tst, clause.magnitude, clause.period);
      if (base.type === "string") yield* this.texts(pair);
      else yield* this.numbers(oneSign ? yield* withSignsSettled(pair, oneSign) : pair, clause);
    }
  }

  private *numbers(pair: VariablePair, clause: Clause): Work {
    const { findings } = this;
    if (pair.base === pair.tst && !findings.visited) return findings.addBulk([], pair.size, 0);
    const judged = yield* judgeVariable(pair, clause);
    reportVariable(judged, findings);
    const { visit, onValue } = findings.visitors;
    if (visit) yield* visit.whole?.(errorsOf(judged)) ?? visitVariable(judged, visit);
    if (!onValue) return;
    for (const slice of pair.slices()) {
      for (let at = 0; at < slice.count; at++) onValue(valuePairOf(judged, slice.sampleAt(at)));
      yield;
    }
  }

  private *texts(pair: VariablePair): Work {
    if (pair.base === pair.tst && !this.findings.visited) return;
    let first: { path: string; base: string; tst: string } | undefined;
    let differing = 0;
    for (let start = 0; start < pair.size; start += SLICE_VALUES) {
      const count = Math.min(SLICE_VALUES, pair.size - start);
      const partnerTexts = pair.tst.read(start, count) as string[];
      for (const [at, base] of (pair.base.read(start, count) as string[]).entries()) {
        const tst = partnerTexts[at] as string;
        if (base === tst || withoutRunFolders(base) === withoutRunFolders(tst)) continue;
        first ??= { path: pair.placeOf(start + at), base, tst };
        differing++;
      }
      yield;
    }
    if (!first) return;
    const others = differing > 1 ? `, and in ${plural(differing - 1, "more place")}` : "";
    const note = `${first.path}: the text differs${others}`;
    this.findings.addOther({ kind: "changed", variable: pair.name, ...first, note });
  }
}

function* firstNonfinite(variable: Variable): Work<string | undefined> {
  const pair = new VariablePair(variable, variable);
  for (const slice of isFloatType(variable.type) ? pair.slices() : []) {
    const [values] = slice.doubles();
    const at = values.findIndex((value) => !Number.isFinite(value));
    if (at >= 0) return `${values[at]} at ${pair.placeOf(pair.indexOf(slice.start + at))}`;
    yield;
  }
  return undefined;
}

function areEqual(a: Attribute, b: Attribute): boolean {
  if (a.type !== b.type || String(a.shape) !== String(b.shape)) return false;
  return a.values.every((value, at) => Object.is(value, b.values[at]));
}

function asVariable(name: string, { type, shape, values }: Attribute): Variable {
  return {
    name,
    type,
    shape,
    attributes: new Map(),
    read: (start, count) => values.slice(start, start + count),
  };
}

const LONGEST_QUOTE = 60;

/** Such as `float64[20,30]`; a single value is shown too. */
function describeWhole(variable: Variable): string {
  const { type, shape } = variable;
  if (shape.length > 0) return `${type}[${shape.join(",")}]`;
  const [value = ""] = variable.read(0, 1);
  if (typeof value !== "string") return `${type} ${textOf(value, type)}`;
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}
