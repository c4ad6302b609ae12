import { atMostOneOf, type Keyword, type Member, oneOf, unsupported } from "../input/keyword.ts";

/** Dakota starts them all at once, however many there are. */
export const DEFAULT_CONCURRENCY = 256;

const NO_MPI = 'the engine runs in one process; use "asynchronous" to run evaluations at once';

/** The keywords of an interface block that hold for every kind of interface. */
export const SHARED_KEYWORDS: readonly Member[] = [
  { name: "input_filter", takes: "string", doc: "A program to run before the drivers." },
  {
    name: "output_filter",
    takes: "string",
    doc: "A program to run after the drivers, which writes the results file.",
  },
  {
    name: "failure_capture",
    doc: "What to do when a driver reports `fail`, or a direct function throws. Default: abort.",
    children: [
      oneOf(
        { name: "abort", doc: "Stop the study." },
        { name: "retry", takes: "integer", min: 0, doc: "Try again this many times, then stop." },
        {
          name: "recover",
          takes: "reals",
          allows: "nan",
          doc: "Go on with these values, one for each response, and zero gradients.",
        },
        ...unsupported("continuation"),
      ),
    ],
  },
  {
    name: "deactivate",
    doc: "Turns features off.",
    children: [
      { name: "active_set_vector", doc: "Always ask for every value and analytic gradient." },
      { name: "evaluation_cache", doc: "Run duplicates again." },
      { name: "restart_file", doc: "Keep this interface's evaluations out of the restart file." },
      ...unsupported("strict_cache_equality", "a result is reused only for exactly the same point"),
    ],
  },
  atMostOneOf(
    {
      name: "batch",
      doc: "Call the driver once for many evaluations.",
      children: [
        { name: "size", takes: "integer", min: 1, doc: "The most in one call. Default: all that are ready." },
      ],
    },
    {
      name: "asynchronous",
      doc: "Run evaluations at the same time.",
      children: [
        {
          name: "evaluation_concurrency",
          takes: "integer",
          min: 1,
          doc: `How many at once. Default: ${DEFAULT_CONCURRENCY}.`,
        },
        {
          name: "local_evaluation_scheduling",
          doc: "Which evaluation starts next. Default: dynamic.",
          children: [
            oneOf(
              { name: "dynamic", doc: "The next in line." },
              {
                name: "static",
                doc: "The next whose id, modulo the concurrency, is that of the one that ended.",
              },
            ),
          ],
        },
        {
          name: "analysis_concurrency",
          takes: "integer",
          min: 1,
          doc: "How many drivers of one evaluation run at once. Default: 1.",
        },
      ],
    },
  ),
  ...unsupported(
    "evaluation_servers evaluation_scheduling processors_per_evaluation analysis_servers analysis_scheduling",
    NO_MPI,
  ),
];

/** The keywords of the environment block that name restart files. */
export const RESTART_KEYWORDS: readonly Keyword[] = [
  {
    name: "read_restart",
    takes: "string",
    doc: "Take finished evaluations from this restart file.",
    children: [
      {
        name: "stop_restart",
        takes: "integer",
        min: 0,
        doc: "Take only the first so many. Default, or 0: all.",
      },
    ],
  },
  {
    name: "write_restart",
    takes: "string",
    doc: "Record evaluations in this file. Default: `basecheck.rst`, for `fork` and `system` only.",
  },
];
