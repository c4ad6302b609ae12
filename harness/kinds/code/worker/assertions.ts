import { inspect } from "node:util";
import { boundlessLimits } from "../../../compare/idle-settings.ts";
import type { SectionPath } from "../../../project/section-filter.ts";
import { didYouMean } from "../../../support/suggest.ts";
import type { Assert, Assertion } from "../api/matchers.ts";
import { CannotCompare } from "../api/opaque.ts";
import { CaseEnded, type EventLog } from "./event-log.ts";
import { abridge, applyMatcher, explain, matcherNames } from "./expect.ts";
import { faultAt, type Trace, traceHere } from "./places.ts";
import { lacksAwait, MissingAwait } from "./promises.ts";

type Level = "require" | "check" | "warn";

interface Started {
  level: Level;
  actual: unknown;
  label?: string;
  words: string[];
  trace: Trace;
  /** Where it was made. One on a promise may fail after that section has ended. */
  section: SectionPath;
}

const WORDS = new Set(["not", "resolves", "rejects"]);

export const show = (value: unknown): string =>
  abridge(inspect(value, { breakLength: Infinity, compact: true }).replace(/\n\s*/g, " "));

/** The assertions of one section run. */
export class Assertions {
  readonly #log: EventLog;
  readonly #context: () => string[];
  readonly #showPassed: boolean;
  readonly #withoutMatcher = new Set<Started>();
  readonly #pending = new Set<Promise<unknown>>();

  constructor(log: EventLog, context: () => string[], showPassed: boolean) {
    this.#log = log;
    this.#context = context;
    this.#showPassed = showPassed;
  }

  /** `t.require`, `t.check` or `t.warn`. */
  at<Result>(level: Level): Assert<Result> {
    return (actual, label) => {
      this.#log.expectOpen(`t.${level}`);
      const started: Started = {
        level,
        actual,
        label,
        words: [],
        trace: traceHere(4),
        section: this.#log.section,
      };
      this.#withoutMatcher.add(started);
      return this.#chain(started, []) as Assertion<Result>;
    };
  }

  /** Waits for the assertions on promises, and objects to those that never got a matcher. */
  async settle(bodyFinished: boolean): Promise<void> {
    await Promise.all(this.#pending);
    // An argument that threw also leaves its assertion without one.
    for (const { level, trace } of bodyFinished ? this.#withoutMatcher : []) {
      const message = `t.${level}(...) checks nothing until a matcher is called, such as .toBe(true)`;
      this.#log.note("error", () => faultAt(trace, message));
    }
  }

  #chain(started: Started, words: string[]): object {
    const get = (_: object, key: string | symbol) => {
      if (typeof key === "symbol" || key === "then") return undefined;
      if (WORDS.has(key)) return this.#chain(started, [...words, key]);
      if (!matcherNames.has(key))
        this.#log.misuse(`there is no matcher "${key}"${didYouMean(key, matcherNames)}`);
      return (...args: unknown[]) => {
        this.#log.expectOpen(key);
        this.#withoutMatcher.delete(started);
        return this.#apply({ ...started, words }, key, args);
      };
    };
    return new Proxy({}, { get });
  }

  #apply(started: Started, matcher: string, args: unknown[]): boolean | Promise<boolean> {
    this.#log.assertions++;
    for (const fault of matcher === "toBeWithin" ? boundlessLimits({ tolerance: Object(args[1]) }) : [])
      this.#log.note("warning", () => faultAt(started.trace, fault));
    const { actual, words } = started;
    const waits = words.some((word) => word !== "not");
    const isMisused = lacksAwait(waits ? undefined : actual, matcher, args);
    let outcome: unknown;
    try {
      outcome = applyMatcher(actual, words, matcher, args);
    } catch (error) {
      return this.#failed(started, isMisused ? new MissingAwait(matcher) : error);
    }
    // An async matcher of the user's own may be made for promises.
    const isAsyncMatcher = outcome instanceof Promise && !waits;
    if (isMisused && !isAsyncMatcher) return this.#failed(started, new MissingAwait(matcher));
    if (!(outcome instanceof Promise)) return this.#passed(started, matcher, args);
    const settled = outcome.then(
      () => this.#passed(started, matcher, args),
      (error: unknown) => this.#failed(started, error),
    );
    this.#pending.add(settled.catch(() => {}));
    return settled;
  }

  #passed({ level, actual, label, words, trace }: Started, matcher: string, args: unknown[]): true {
    if (!this.#showPassed) return true;
    const call = () =>
      [`${level}(${show(actual)})`, ...words, `${matcher}(${args.map(show).join(", ")})`].join(".");
    this.#log.note("passed", () => ({ ...faultAt(trace, labelled(label, call())), details: [] }));
    return true;
  }

  #failed({ level, label, trace, section }: Started, error: unknown): false {
    if (error instanceof CaseEnded) throw error;
    if (error instanceof CannotCompare) {
      this.#log.note("error", () => faultAt(trace, labelled(label, error.message)));
      throw new CaseEnded(error.message);
    }
    const describe = () => {
      const { text, difference } = explain(error);
      return faultAt(trace, labelled(label, text), [...difference, ...this.#context()]);
    };
    this.#log.note(level === "warn" ? "warning" : "fail", describe, section);
    if (level === "require") throw new CaseEnded("a requirement failed");
    return false;
  }
}

const labelled = (label: string | undefined, text: string) => (label ? `${label}: ${text}` : text);
