// From what each quantity needs to a few lines: one tolerance, and rules for what is much noisier than the rest.
import type { Rule, Tolerance } from "../../compare/index.ts";
import { groupBy } from "../../support/group-by.ts";
import { type Chaos, joinChaos, ruleOfChaos } from "./chaos.ts";
import type { Mask } from "./clocks.ts";
import type { Examination } from "./examine.ts";
import { type Fit, fit, Noise, type Policy } from "./noise.ts";
import type { Example } from "./survey.ts";

/** A quantity gets a rule of its own when it needs this many times more than is typical. */
export const MUCH_NOISIER = 100;
const MOST_RULES = 8;

type Measured = Examination["quantities"][number];
type Noisy = Measured & { fit: Fit };

/** One line of a proposal, and the evidence for it. */
export type Advice =
  | { kind: "tolerance"; setting: Tolerance; seen: Seen }
  | { kind: "rule"; setting: Rule; seen: Seen }
  | { kind: "statistics"; setting: Rule; together: number; scatter: Chaos["seen"] }
  | { kind: Mask["kind"]; setting: Rule; base: string; tst: string };

export interface Seen {
  /** The largest errors, and the pair with the largest relative one. */
  rel: number;
  abs: number;
  worst?: Example;
  /** Some values are smaller than `abs`, so that only their size is checked. */
  swamped: boolean;
  /** Some of the evidence fails without it. */
  loosens: boolean;
}

export function propose(measured: Measured[], masks: Mask[], policy: Policy, chaos: Chaos[] = []): Advice[] {
  const all = [...groupBy(measured, ({ scope, ruled }) => JSON.stringify([scope, ruled])).values()].flatMap(
    (same) => pooled(same, policy),
  );
  const noisy = all
    .filter((quantity): quantity is Noisy => quantity.fit !== undefined)
    .sort((a, b) => a.fit.looseness - b.fit.looseness);
  const common = commonOf(all, noisy, policy);
  const rest = noisy.filter((quantity) => !common?.members.includes(quantity));
  const served = all.filter((quantity) => !quantity.ruled && !rest.some((other) => other === quantity));
  const uniqueMasks = new Map(masks.map((mask) => [JSON.stringify(mask.rule), mask]));
  return [
    ...(common ? [{ kind: "tolerance" as const, ...adviceFor(common.members, common.fit, served) }] : []),
    ...rulesFor(rest),
    ...joinChaos(chaos).map((table) => ({
      kind: "statistics" as const,
      setting: ruleOfChaos(table, policy),
      together: table.together,
      scatter: table.seen,
    })),
    ...[...uniqueMasks.values()].map(({ kind, rule, base, tst }) => ({ kind, setting: rule, base, tst })),
  ];
}

/** Joins the measurements of one quantity in several cases. If no single fit covers them, it takes the loosest limits. */
function pooled(same: Measured[], policy: Policy): Measured[] {
  const [first, second] = same;
  if (!first || !second) return same;
  const noise = Noise.of(same.map((quantity) => quantity.noise));
  const fits = same.flatMap((quantity) => quantity.fit ?? []);
  return [
    {
      ...first,
      noise,
      fit: fits.length === 0 ? undefined : (fit(noise, policy, 0) ?? loosestOf(fits)),
      share: Math.max(...same.map(({ share }) => share)),
      counts: same.every(({ counts }) => counts),
      zero: same.find(({ zero }) => zero)?.zero,
      strict: same.find(({ strict }) => strict)?.strict,
      worst: worstOf(same),
    },
  ];
}

function loosestOf(fits: Fit[]): Fit {
  const rel = Math.max(...fits.map(({ limits }) => limits.rel ?? 0));
  const abs = Math.max(...fits.map(({ limits }) => limits.abs ?? 0));
  const looseness = Math.max(...fits.map((candidate) => candidate.looseness));
  return { limits: { ...(rel && { rel }), ...(abs && { abs }) }, looseness };
}

/** The quantities that share the scenario's tolerance. Without any, that tolerance stays as it is. */
function commonOf(
  all: Measured[],
  noisy: Noisy[],
  policy: Policy,
): { members: Noisy[]; fit: Fit } | undefined {
  const free = noisy.filter(({ ruled, strict }) => !ruled && !strict);
  const plain = free.filter((quantity) => !quantity.fit.limits.abs);
  const steady = all.filter((quantity) => !quantity.fit && !quantity.counts);

  const floor = Number.EPSILON * policy.margin;
  const levels = [...steady.map(() => floor), ...plain.map((quantity) => quantity.fit.looseness)];
  // If the least noisy quantity passes already, a tolerance made for it loosens nothing, so it may count as typical.
  const passing = plain[0] && plain[0].share * policy.margin <= 1 ? plain[0].fit.looseness : 0;
  const typical = Math.max(levels[Math.floor((levels.length - 1) / 2)] ?? 0, passing);
  const near = plain.filter((quantity) => quantity.fit.looseness <= MUCH_NOISIER * typical);

  // Too many rules would be unreadable, so more quantities then share the scenario's tolerance.
  if (rulesFor(noisy.filter((quantity) => !near.includes(quantity))).length > MOST_RULES) {
    for (const pool of [plain, free]) {
      const apart = noisy.length - pool.length;
      const last = pool[Math.max(near.length, pool.length - Math.max(0, MOST_RULES - apart)) - 1];
      const members = pool.filter((quantity) => quantity.fit.looseness <= 2 * (last?.fit.looseness ?? 0));
      if (members.length === 0 || (pool === plain && apart > MOST_RULES)) continue;
      const joint = loosestOf(members.map((quantity) => quantity.fit));
      // An absolute tolerance must not swallow a quantity that is small and steady.
      const swallows = ({ noise }: Measured) =>
        (joint.limits.abs ?? 0) > policy.loosest * (noise.medianSize ?? Infinity);
      if (![...steady, ...plain].some(swallows)) return { members, fit: joint };
    }
  }
  return near.length > 0
    ? { members: near, fit: loosestOf(near.map((quantity) => quantity.fit)) }
    : undefined;
}

/** Columns of the same lines share a rule when they need about the same. The loosest comes last, and wins. */
function rulesFor(noisy: Noisy[]): Advice[] {
  const groups: Noisy[][] = [];
  const groupKey = ({ scope: { column, ...scope }, fit: { limits }, strict, tolerance }: Noisy) =>
    JSON.stringify([scope, typeof column, Object.keys(limits), strict, tolerance]);
  for (const similar of groupBy(noisy, groupKey).values()) {
    let group: Noisy[] = [];
    for (const quantity of similar) {
      const near =
        group[0] && !quantity.fit.limits.abs && quantity.fit.looseness <= 10 * group[0].fit.looseness;
      if (!near) {
        group = [];
        groups.push(group);
      }
      group.push(quantity);
    }
  }
  return groups
    .map((members) => ({ members, fit: loosestOf(members.map((quantity) => quantity.fit)) }))
    .sort((a, b) => a.fit.looseness - b.fit.looseness)
    .map(({ members, fit: joint }) => {
      const columns = [...new Set(members.flatMap(({ scope }) => scope.column ?? []))];
      const sorted = columns.sort((a, b) => String(a).localeCompare(String(b), "en", { numeric: true }));
      const scope = { ...members[0]?.scope, ...(columns.length > 1 && { column: sorted }) };
      const { setting, seen } = adviceFor(members, joint);
      return { kind: "rule", setting: { ...scope, ...setting }, seen };
    });
}

/** `served` are all the quantities that the tolerance will reach, steady ones too. */
function adviceFor(
  members: Noisy[],
  { limits }: Fit,
  served: Measured[] = members,
): { setting: Tolerance; seen: Seen } {
  const noise = Noise.of(members.map((quantity) => quantity.noise));
  // A new tolerance replaces the old one whole, so it must repeat the old settings for integers, signs, periods and zeros.
  const integers = members.some(({ strict, tolerance }) => strict === "integers" || tolerance.integers);
  const magnitude = members.some(({ tolerance }) => tolerance.magnitude);
  const period = members[0]?.tolerance.period;
  const zero = served.find((quantity) => quantity.zero)?.zero;
  const abs = limits.abs === undefined ? zero : { abs: Math.max(limits.abs, zero?.abs ?? 0) };
  const swamped = (noise.bands[0]?.size ?? Infinity) < (limits.abs ?? 0);
  return {
    setting: {
      ...limits,
      ...abs,
      ...(integers && { integers }),
      ...(magnitude && { magnitude }),
      ...(period && { period }),
    },
    seen: {
      rel: noise.rel,
      abs: noise.abs,
      worst: worstOf(members),
      swamped,
      loosens: members.some(({ share }) => share > 1),
    },
  };
}

function worstOf(quantities: Measured[]): Example | undefined {
  return quantities.flatMap(({ worst }) => worst ?? []).sort((a, b) => b.relError - a.relError)[0];
}
