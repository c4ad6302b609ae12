// Weighs the evidence on one output: what is noise, what is a clock, and what no tolerance should cover.
import {
  allListed,
  atLine,
  type CompareOptions,
  type CompareSettings,
  compareSeries,
  describeRule,
  describeTextChange,
  hasName,
  type Rule,
  type RuleScope,
  type Tolerance,
} from "../../compare/index.ts";
import { Masks } from "../../judge/extract/masks.ts";
import { rough } from "../evidence/describe.ts";
import { type Chaos, findChaos, withoutLateRows } from "./chaos.ts";
import { harmlessMasks, type Mask } from "./clocks.ts";
import { type Fit, fit, NEGLIGIBLE, type Policy } from "./noise.ts";
import { type Example, type Quantity, type Sample, Survey } from "./survey.ts";

/** A few units in the last place of a double, which any change of compiler gives. */
const ROUNDING = 1e-14;
const SMALLEST_USEFUL_MARGIN = 2;

/** Why a case gets no proposal. */
export interface Obstacle {
  kind: "changed" | "noisy" | "text" | "failed" | "unmet";
  message: string;
  /** For a number: the scope of a rule that would select it, and the pair that differs most. */
  quantity?: string;
  worst?: Example;
  /** `quantity` without the column of a labelled line. The text report groups by it, and the JSON leaves it out. */
  lines?: string;
}

/** The baseline and the results of one output of one case. */
export interface OutputSamples {
  output: string;
  /** The settings that a code scenario gave when it recorded this output. */
  own?: CompareSettings;
  baseline?: Sample;
  /** The results, without duplicates. */
  samples: [Sample, ...Sample[]];
  /** The baseline and all results have the same bytes. */
  steady: boolean;
}

export interface Examination {
  masks: Mask[];
  chaos: Chaos[];
  /** `fit` is the tolerance that one needs, if it differs at all. `zero` is the present `abs`, if its zeros need that. */
  quantities: (Quantity & { fit?: Fit; zero?: Pick<Tolerance, "abs" | "floor"> })[];
  obstacles: Obstacle[];
}

export interface ExamineOptions {
  /** The settings without any earlier calibration. */
  options: CompareOptions;
  /** The settings in force, with it. */
  current: CompareOptions;
  policy: Policy;
  trustBaseline?: boolean;
}

export async function examine(evidence: OutputSamples, settings: ExamineOptions): Promise<Examination> {
  const { baseline, samples } = evidence;
  const { options, policy } = settings;
  const trusted =
    !baseline || settings.trustBaseline || (await anyAgrees(baseline, samples, settings.current));
  const withRules = (more: Rule[]) => ({ ...options, rules: [...(options.rules ?? []), ...more] });
  const survey = async (more: Rule[]) => {
    const masked = withRules(more);
    const [first, ...rest] = samples;
    const all = await Survey.of(baseline ?? first, baseline ? samples : rest, masked);
    return { all, peers: trusted ? all : await Survey.of(first, rest, masked) };
  };

  const plain = await survey([]);
  const varying = [...plain.all.masks]
    .filter(([key, { recent }]) => recent || plain.peers.masks.has(key))
    .map(([, mask]) => mask);
  const masks = await harmlessMasks(varying, (baseline ?? samples[0]).source, options, plain.all.format);
  const maskRules = masks.map(({ rule }) => rule);
  const weighing = { options, policy, trusted, sampleCount: samples.length };
  const byValue = weigh(masks.length > 0 ? await survey(maskRules) : plain, weighing);
  if (!byValue.obstacles.some(({ kind }) => kind === "noisy")) return { masks, chaos: [], ...byValue };

  const believed = baseline && trusted ? [baseline, ...samples] : samples;
  const chaos = await findChaos(believed, withRules(maskRules), policy);
  if (chaos.length === 0) return { masks, chaos, ...byValue };
  return { masks, chaos, ...weigh(await survey([...chaos.map(withoutLateRows), ...maskRules]), weighing) };
}

/** Gives each quantity the tolerance that it needs, or says what is in the way. */
function weigh(
  { all, peers }: Record<"all" | "peers", Survey>,
  {
    options,
    policy,
    trusted,
    sampleCount,
  }: Pick<ExamineOptions, "options" | "policy"> & { trusted: boolean; sampleCount: number },
): Pick<Examination, "quantities" | "obstacles"> {
  const { ordinary } = all;
  const obstacles = all.unlike.slice(0, 1).map((unlike) => textObstacle(unlike, peers.unlike.length > 0));
  if (all.moved) obstacles.push({ kind: peers.moved ? "noisy" : "changed", message: all.moved });
  const quantities: Examination["quantities"] = [];
  for (const [key, seen] of all.quantities) {
    const quantity = withoutZeros(seen, ordinary);
    const { noise, strict, ruled, share, worst, failing } = quantity;
    // A proposal would replace a limit on the whole variable, and might let pass what that catches.
    const { l2, outliers } = options.rules?.[quantity.rule ?? -1] ?? {};
    const margin = (l2 ?? outliers) === undefined ? policy.margin : 1;
    if (!worst || (ruled && share * margin <= 1)) {
      if (!ruled) quantities.push(quantity);
      continue;
    }
    const about = {
      worst,
      quantity: hasName(seen.scope) ? describeRule(seen.scope) : undefined,
      lines: wholeLinesOf(seen.scope),
    };
    const found = strict === "exact" || strict === "nonfinite" ? undefined : fit(noise, policy, ordinary);
    if (!trusted && failing.size === sampleCount && exceeds(quantity, peers.quantities.get(key), policy)) {
      obstacles.push({ kind: "changed", message: describeExample(worst), ...about });
    } else if (found) quantities.push({ ...quantity, fit: found });
    // Noise that the user's own rule allows is no obstacle.
    else if (!ruled || failing.size > 0) {
      const message = describeExample(worst) + remarkOn(quantity, policy, ordinary);
      obstacles.push({ kind: "noisy", message, ...about });
    }
  }
  return { quantities, obstacles };
}

function wholeLinesOf(scope: RuleScope): string | undefined {
  const { lines, column } = scope;
  return hasName(scope) && lines !== undefined && typeof column === "number"
    ? describeRule({ lines })
    : undefined;
}

/** A negligible `abs` says which values the user counts as zero. Their digits mean nothing, so they are no noise. */
function withoutZeros(quantity: Quantity, ordinary: number): Examination["quantities"][number] {
  const {
    tolerance: { abs = Infinity, floor },
    nonzero,
    hasZeros,
  } = quantity;
  if (!hasZeros || abs > NEGLIGIBLE * ordinary) return quantity;
  return { ...quantity, ...nonzero, zero: { abs, ...(floor !== undefined && { floor }) } };
}

async function anyAgrees(baseline: Sample, samples: Sample[], options: CompareOptions): Promise<boolean> {
  for (const { source } of samples)
    if ((await compareSeries(baseline.source, source, options)).same) return true;
  return false;
}

/** Whether the results are much farther from the baseline than from each other. */
function exceeds({ noise, strict }: Quantity, peers: Quantity | undefined, { margin }: Policy): boolean {
  if (strict === "nonfinite") return peers?.strict !== strict;
  const { abs = 0, rel = 0 } = peers?.noise ?? {};
  return noise.rel > ROUNDING && (noise.abs > margin * abs || noise.rel > margin * rel);
}

export function describeExample({ place, base, tst, relError, from }: Example): string {
  const error = relError === Number.MAX_VALUE ? "" : ` (rel error ${rough(relError)})`;
  return `${place}: ${base} against ${tst} from ${from}${error}`;
}

function remarkOn({ noise, strict, hasTiming }: Quantity, policy: Policy, ordinary: number): string {
  if (hasTiming)
    return '; a rule for this timing would ignore results too, so set "format=csv" if this is CSV, or else use a filter, such as "filter hide=timings"';
  if (strict === "nonfinite") return "; no tolerance covers NaN or an infinity";
  if (strict === "exact") return '; a rule says "exact"';
  const narrower = fit(noise, { ...policy, margin: SMALLEST_USEFUL_MARGIN }, ordinary);
  return narrower ? `; --margin ${SMALLEST_USEFUL_MARGIN} would allow ${describeRule(narrower.limits)}` : "";
}

function textObstacle({ comparison, from }: Survey["unlike"][number], amongRuns: boolean): Obstacle {
  const first = allListed(comparison).find(({ kind, note }) => kind !== "changed" || note);
  const place = atLine(comparison.baseName, first?.baseLine);
  const what = first?.note
    ? describeTextChange(first)
    : `${first?.path ?? "a line"} is ${first?.kind}: ${(first?.tst ?? first?.base)?.trim()}`;
  const isHiddenBy = (hide: "paths" | "dates") => {
    const masks = new Masks([{ hide }]);
    return first?.base && first.tst && masks.apply(first.base) === masks.apply(first.tst);
  };
  const hide = (["paths", "dates"] as const).find(isHiddenBy);
  const advice = hide
    ? `; only ${hide === "paths" ? "folders" : hide} differ, which "filter hide=${hide}" masks`
    : "";
  return {
    kind: amongRuns ? "text" : "changed",
    message: `${place}: ${first ? what : "more than numbers differ"}, in the result from ${from}${advice}`,
  };
}
