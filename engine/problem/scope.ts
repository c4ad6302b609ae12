/** One point that a method asked for: all variables, and all responses. */
export interface EvaluatedPoint {
  readonly point: readonly number[];
  readonly values: readonly number[];
  readonly gradients?: readonly (readonly number[] | undefined)[];
}

export type Recorder = (rows: readonly EvaluatedPoint[]) => void;

export interface EvaluationCount {
  /** The id of the interface block, if it has one. */
  interface: string | undefined;
  total: number;
  /** How many of the total were answered from the cache or the restart file. */
  duplicates: number;
}

/** Where one run of a method reports to. A sub-study gets a scope of its own. */
export interface Scope {
  /** Adds to the printed output. A sub-study's text is dropped, unless its method asks for `output verbose`. */
  readonly write: (text: string) => void;
  /** Takes each point that the method evaluates, for tabular data and the verbose log. */
  readonly record: Recorder | undefined;
  /** The evaluations of the whole study so far, by interface id. */
  readonly counts: Map<string | undefined, EvaluationCount>;
  readonly progress: {
    /** Announces this many more evaluations. */
    expect(count: number): void;
    advance(): void;
  };
}
