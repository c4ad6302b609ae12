import { type Keyword, oneOf, unsupported } from "../input/keyword.ts";
import { multiStart } from "./concurrent/multi-start.ts";
import { paretoSet } from "./concurrent/pareto-set.ts";
import type { MethodKind } from "./method.ts";
import { gradientOptimizer } from "./optimizers/gradient.ts";
import { meshAdaptiveSearch } from "./optimizers/mesh-adaptive.ts";
import { centeredStudy, listStudy, multidimStudy, vectorStudy } from "./parameter-studies/kinds.ts";
import { polynomialChaos } from "./polynomial-chaos/polynomial-chaos.ts";
import { sampling } from "./sampling/sampling.ts";

/** Every method. Adding one here gives it its keywords, its place in the reference page and its result type. */
export const METHOD_KINDS = [
  vectorStudy,
  listStudy,
  centeredStudy,
  multidimStudy,
  sampling,
  polynomialChaos,
  gradientOptimizer,
  meshAdaptiveSearch,
  multiStart,
  paretoSet,
] as const;

type ResultOf<Kind> = Kind extends MethodKind<infer Result> ? Result : never;

/** What a method found. Its `method` field tells which kind it is. */
export type MethodResult = ResultOf<(typeof METHOD_KINDS)[number]>;

const OTHER_METHODS = unsupported(
  `hybrid branch_and_bound surrogate_based_local surrogate_based_global efficient_global dot_frcg dot_mmfd dot_slp
   nlpql_sqp optpp_cg optpp_fd_newton optpp_newton optpp_g_newton optpp_pds nl2sol nlssol_sqp rol nowpac snowpac
   asynch_pattern_search coliny_pattern_search coliny_solis_wets coliny_cobyla coliny_direct coliny_ea coliny_beta
   moga soga ncsu_direct genie_opt_darts genie_direct nonlinear_cg stoch_collocation function_train
   multilevel_sampling multifidelity_sampling approximate_control_variate multilevel_multifidelity_sampling
   multilevel_polynomial_chaos multifidelity_polynomial_chaos multifidelity_stoch_collocation importance_sampling
   gpais adaptive_sampling pof_darts rkd_darts global_evidence global_interval_est local_evidence local_interval_est
   local_reliability global_reliability bayes_calibration dace fsu_cvt fsu_quasi_mc psuade_moat richardson_extrap`,
  "docs/study-engine/README.md lists the methods",
);

export const METHOD_BLOCK: Keyword = {
  name: "method",
  doc: "What to do with a model.",
  children: [
    { name: "id_method", takes: "string", doc: "The name that pointers use." },
    { name: "model_pointer", aliases: ["opt_model_pointer"], takes: "string", doc: "Its model block." },
    {
      name: "output",
      doc: "How much is printed.",
      children: [
        oneOf(
          { name: "silent", doc: "Only the results." },
          { name: "quiet", doc: "Only the results." },
          { name: "normal", doc: "Also the points of a parameter study (default)." },
          { name: "verbose", doc: "Also every evaluation, and the results of each run as a sub-method." },
          { name: "debug", doc: "As `verbose`." },
        ),
      ],
    },
    oneOf(...METHOD_KINDS.map(({ keyword }) => keyword), ...OTHER_METHODS),
    ...unsupported("final_solutions", "a method reports its one best point"),
  ],
};
