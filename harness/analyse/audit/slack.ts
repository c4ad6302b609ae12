import { compareSeries } from "../../compare/index.ts";
import { rehearseRules } from "../../judge/compare-output.ts";
import { sidesOf } from "../../judge/sides.ts";
import type { Case } from "../../project/case.ts";
import type { Baselines } from "../../store/baselines/baselines.ts";
import type { ResultStore } from "../../store/results/store.ts";
import { InputError } from "../../support/errors.ts";
import { plural } from "../../support/text.ts";
import { rough } from "../evidence/describe.ts";
import type { Finding } from "./findings.ts";
import { describeSetting } from "./guard.ts";

/** A tolerance is far too loose when no result uses more than this share of it. */
const SMALL_SHARE = 1e-3;
/** The default tolerance, and any tighter one, is no fault however quiet the engine is. */
const TIGHT = 1e-9;

interface Use {
  setting: string;
  files: Set<string>;
  share: number;
  /** The largest relative error that it is known to allow. */
  allows: number;
  /** The most results that one case has. */
  results: number;
}

/** How much of each tolerance the stored results use. A tolerance that a suite shares is judged by its noisiest case. */
export class Slack {
  readonly #uses = new Map<string, Use>();
  /** How many results were read. */
  results = 0;

  constructor(
    private readonly stores: ResultStore[],
    private readonly baselines: Baselines,
  ) {}

  async add(testCase: Case): Promise<void> {
    const stored = this.stores.flatMap((store) => store.read(testCase).map((result) => ({ store, result })));
    const usable = stored.filter(({ result }) => result.outputs.length > 0);
    const results = new Set(usable.map(({ store }) => store)).size;
    const seen = new Set<string>();
    this.results += usable.length;
    try {
      for (const { store, result } of usable) {
        for (const { base, tst, spec, output } of await sidesOf(testCase, result, this.baselines, store)) {
          const key = [result.id, output.name, output.tst?.hash].join("\n");
          if (!base || !tst || spec.compareWith || seen.has(key)) continue;
          seen.add(key);
          await rehearseRules(spec, base, tst);
          const { options } = spec;
          const uses = new Map<number | undefined, Use>();
          await compareSeries(base, tst, options, (values) => {
            for (const value of values) {
              // The limits on statistics are not set by rounding, and are meant to be wide.
              if (options.rules?.[value.rule ?? -1]?.mean !== undefined) continue;
              const use =
                uses.get(value.rule) ?? this.#useOf(testCase, describeSetting(value, options.rules));
              uses.set(value.rule, use);
              use.results = Math.max(use.results, results);
              use.allows = Math.max(use.allows, value.tolerance.rel ?? 0);
              // A value that fails is a change, and tells nothing of the noise.
              if (!value.agree || value.share === 0) continue;
              use.share = Math.max(use.share, value.share);
              use.allows = Math.max(use.allows, value.relError / value.share);
            }
          });
        }
      }
    } catch (error) {
      // A result that cannot be read is no evidence, and an unreadable baseline has a finding of its own.
      if (!(error instanceof InputError)) throw error;
    }
  }

  #useOf({ scenario }: Case, setting: string): Use {
    const key = `${scenario.suite.name}\n${setting}`;
    const use = this.#uses.get(key) ?? { setting, files: new Set<string>(), share: 0, allows: 0, results: 0 };
    this.#uses.set(key, use);
    use.files.add(scenario.file);
    return use;
  }

  findings(): Finding[] {
    // One result that equals its baseline may be the very run that made it.
    const loose = ({ share, allows, results }: Use) =>
      share < SMALL_SHARE && allows > TIGHT * 1.001 && (share > 0 || results > 1);
    return [...this.#uses.values()].filter(loose).map(({ setting, files, share, results }) => {
      const [file = ""] = files;
      const others = files.size > 1 ? ` (here and in ${plural(files.size - 1, "other scenario")})` : "";
      const noise =
        share > 0 ? `is ${rough(1 / share)} times the noise seen` : `covers no noise seen in ${results} runs`;
      return { kind: "loose", file, message: `${setting}${others} ${noise}` };
    });
  }
}
