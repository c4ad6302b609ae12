// What of Dakota's output goes into a .tst file. Its stored baselines fix this table to the byte, order included.
import type { Filter } from "../../project/config/filters.ts";

const { raw } = String;

export const REAL = raw`-?\d\.\d+e[-+]\d+`;
const VALUE = raw`(?:${REAL}|-?(?:[Nn][Aa][Nn]|[Ii][Nn][Ff]|1\.#(?:INF|IND|QNAN0+e\+000)))`;
const NAME = raw`[\w-]+`;

export const STARTS_WITH_REAL = raw`^\s+${REAL}`;
const HOLDS_REAL = raw`\s${REAL}`;

export const EXPANSION_TITLE = "of Polynomial Chaos Expansion for";
export const SOBOL_TITLE = raw`^\w+ Sobol' indices:`;

const anyOf = (...patterns: string[]) => `(?:${patterns.join("|")})`;
const columns = (...names: string[]) => names.map((name) => raw`\s+${name}`).join("");

const TABLE_TITLE = anyOf(
  columns("(?:Response Level|Resp Level Set)", "Probability Level") +
    `(?:${columns("Reliability Index", "General Rel Index")})?`,
  columns("Response Level", "Belief (?:Prob Level|Gen Rel Lev)", "Plaus (?:Prob Level|Gen Rel Lev)"),
  columns("(?:Probability|General Rel) Level", "Belief Resp Level", "Plaus Resp Level"),
  columns("Bin Lower", "Bin Upper", "Density Value"),
  raw`[ \w]+Correlation Matrix[ \w]+input[ \w]+output\w*:`,
);

const STATISTICS_FOR_EACH = "statistics for each (?:response function|posterior variable):";

const SINGLE_STATISTIC = anyOf(
  "Mean =",
  "Si =",
  "Approximate (?:Mean|Standard Deviation of) Response",
  "Importance Factor for",
  "Information gained from prior to posterior",
  "Mutual information =",
  raw`Model evidence \(`,
);

/**
 * What the scripts have come to keep since 6.16, each an alternative in a pattern below. Dakota 6.16 prints none of it,
 * so one table serves every version, and no wrong guess at a version can cut a baseline short.
 */
export const SINCE_6_16 = {
  costs: "^<<<<< (?:Online number of|Incurred cost in) equivalent high fidelity evaluations:",
  responseName: raw`^\s+\w+:$`,
  toleranceIntervals: `Double-sided tolerance interval equivalent normal ${STATISTICS_FOR_EACH}`,
  regression: raw`^Standardized Regression Coefficients and Coefficients of Determination \(R\^2\):$`,
};

const HEADER_LINE = { keep: 1 };

export const EXTRACTION: Filter[] = [
  // Counts of evaluations, and the best points.
  { keep: "^<<<<< Function evaluation summary", steps: [{ keep: raw`^\s*\w+: \d+ val` }], resume: "same" },
  {
    keep: raw`^(?:<<<<< Best [ \w()]+=|Optimal design:)$`,
    steps: [{ keep: raw`^\s+${NAME}` }],
    resume: "same",
  },
  { keep: "^<<<<< Best (?:evaluation ID[: s]|parameters/responses)" },
  {
    keep: "^<<<<< Results summary:$",
    steps: [HEADER_LINE, { keep: raw`^\s+\d+\s+(?:${REAL}|-?\d+\.?\d*)\s+-?\d` }],
    resume: "next",
  },

  // Sampling and reliability.
  {
    keep: `^<<<<< (?:Equivalent number of|Projected number of equivalent) high fidelity evaluations|${SINCE_6_16.costs}`,
  },
  {
    keep: "^<<<<< Variance for mean estimator",
    steps: [{ keep: `${HOLDS_REAL}|${SINCE_6_16.responseName}` }],
    resume: "next",
  },
  { keep: SINGLE_STATISTIC },
  { keep: raw`^\w+:\s+Min =\s+${REAL}\s+Max =\s+${REAL}$` },
  {
    keep: `(?:Moment|Sample moment) ${STATISTICS_FOR_EACH}|${SINCE_6_16.toleranceIntervals}`,
    // A response with two sets of moments has its name on a line of its own.
    steps: [HEADER_LINE, { keep: HOLDS_REAL, skip: raw`^\s*\w+$` }],
    resume: "next",
  },
  {
    keep: "95% confidence intervals for each response function:",
    steps: [HEADER_LINE, { keep: HOLDS_REAL }],
    resume: "next",
  },

  // Expansions.
  {
    keep: SOBOL_TITLE,
    steps: [HEADER_LINE, { keep: STARTS_WITH_REAL }, { skip: "Interaction" }, { keep: STARTS_WITH_REAL }],
    resume: "same",
  },
  { keep: EXPANSION_TITLE, steps: [{ skip: 2 }, { keep: STARTS_WITH_REAL }], resume: "same" },

  // Level mappings, densities, correlations and regression coefficients.
  {
    keep: `^${TABLE_TITLE}$|${SINCE_6_16.regression}`,
    steps: [HEADER_LINE, { keep: raw`\s${VALUE}` }],
    resume: "same",
  },

  { keep: "^Surrogate quality metrics", steps: [{ keep: raw`^\s*${NAME}\s*${VALUE}` }], resume: "same" },
  {
    keep: "^Wilks Statistics for",
    // The baselines hold the first row twice.
    steps: [{ skip: 1 }, { keep: 2 }, { keep: 1, peek: true }, { keep: HOLDS_REAL }],
    resume: "same",
  },
  {
    keep: "^Confidence Intervals",
    steps: [{ keep: raw`^\s*${NAME}:\s*\[\s*${VALUE},\s*${VALUE}\s*\]` }],
    resume: "same",
  },
];
