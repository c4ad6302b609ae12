import { meansFalse } from "../../../project/config/marks.ts";
import {
  isAtOrBelow,
  leadsInto,
  type Route,
  type SectionPath,
  sectionKey,
} from "../../../project/section-filter.ts";
import { CaseError } from "../../../support/errors.ts";
import { didYouMean } from "../../../support/suggest.ts";
import type { Marks, Section } from "../api/context.ts";
import { CaseEnded, type EventLog } from "./event-log.ts";
import { faultAt, faultOfThrown, placesIn, type Trace, traceHere } from "./places.ts";

const MARKS = ["skip", "xfail", "mayfail"];
const MOST_CONTEXT = 10;

/** The scenario's body, or that of a section, while it runs. */
interface Frame {
  path: SectionPath;
  /** Context messages, by their text or by the name of their value. */
  context: Map<string, () => string>;
  children: Set<string>;
  /** Children that were declared, and have not been awaited to their end. */
  unsettled: Map<string, Trace>;
  enteredChild: boolean;
}

/** The sections of one run of the body: it enters the first open one at each level, and only notes the others. */
export class Sections {
  /** The innermost section that has been entered. */
  deepest: SectionPath = [];
  readonly #frames: Frame[] = [];
  readonly #route: Route;
  readonly #closed: Set<string>;
  readonly #log: EventLog;
  readonly #file: string;

  constructor(route: Route, log: EventLog, file: string) {
    this.#route = route;
    this.#closed = new Set(route.closed);
    this.#log = log;
    this.#file = file;
  }

  /** The context messages that stand now. */
  get context(): string[] {
    const all = new Map(this.#frames.flatMap((frame) => [...frame.context]));
    return [...all.values()].slice(-MOST_CONTEXT).map((describe) => `with ${describe()}`);
  }

  addContext(key: string, describe: () => string): void {
    this.#frames.at(-1)?.context.set(key, describe);
  }

  async run(path: SectionPath, body: () => unknown): Promise<void> {
    const frame: Frame = {
      path,
      context: new Map(),
      children: new Set(),
      unsettled: new Map(),
      enteredChild: false,
    };
    this.#frames.push(frame);
    this.#log.section = path;
    try {
      await body();
      for (const [name, trace] of frame.unsettled) {
        this.#log.note("error", () => faultAt(trace, `the section "${name}" was not awaited`));
      }
      if (frame.unsettled.size === 0) return this.#log.add({ type: "finished", path });
    } catch (error) {
      // Noted here, so that no try block around a section can swallow its failure.
      if (!(error instanceof CaseEnded)) {
        const { details = [], ...fault } = faultOfThrown(error);
        const level = error instanceof CaseError ? "error" : "fail";
        this.#log.note(level, () => ({ ...fault, details: [...details, ...this.context] }), path);
      }
    } finally {
      this.#frames.splice(this.#frames.indexOf(frame), 1);
      this.#log.section = this.#frames.at(-1)?.path ?? [];
    }
    throw new CaseEnded("the case has ended");
  }

  /** `t.section`, or `t.given`, `t.when` and so on, which put `word` before the name. */
  declarer(word?: string): Section {
    return (name: string, ...rest: [() => unknown] | [Marks, () => unknown]) => {
      this.#log.expectOpen("t.section");
      if (typeof name === "function") this.#log.misuse("t has a then(), so it cannot be awaited or returned");
      const [marks, body] = rest.length === 1 ? [{}, rest[0]] : rest;
      const parent = this.#frames.at(-1);
      if (typeof name !== "string" || name.trim() === "" || typeof body !== "function" || !parent) {
        this.#log.misuse(
          "a section takes a name, marks if any, and a function, and belongs in the scenario's body",
        );
      }
      return this.#declare(parent, word ? `${word} ${name}` : name, marks, body);
    };
  }

  #declare(parent: Frame, name: string, marks: Marks, body: () => unknown): Promise<void> {
    const unknown = Object.keys(marks).find((key) => !MARKS.includes(key));
    if (unknown) this.#log.misuse(`a section has no mark "${unknown}"${didYouMean(unknown, MARKS)}`);
    for (const [mark, value] of Object.entries(marks)) {
      if (typeof value === "string" && meansFalse(value))
        this.#log.misuse(`${mark}: text is a reason, and sets the mark; write false without quotes`);
    }
    for (const sibling of parent.children) {
      if (sibling === name) this.#log.misuse(`two sections here have the name "${name}"`);
      if (isAtOrBelow(name, sibling) || isAtOrBelow(sibling, name)) {
        this.#log.misuse(`the sections "${sibling}" and "${name}" would share ids; rename one`);
      }
    }
    const path = [...parent.path, name];
    const trace = traceHere(6);
    parent.children.add(name);
    parent.unsettled.set(name, trace);
    const enters = () =>
      !parent.enteredChild && !this.#closed.has(sectionKey(path)) && leadsInto(this.#route, path);
    const line = enters() ? placesIn(trace).find(({ file }) => file === this.#file)?.line : undefined;
    this.#log.add({ type: "found", path, line, marks });

    return whenAwaited(async () => {
      try {
        if (!enters() || !this.#frames.includes(parent)) return;
        parent.enteredChild = true;
        this.deepest = path;
        this.#log.addNow({ type: "entered", path });
        if (marks.skip) this.#log.skip(marks.skip === true ? "marked skip" : marks.skip);
        await this.run(path, body);
      } finally {
        parent.unsettled.delete(name);
      }
    });
  }
}

/** A promise that starts its work only when something waits for it, which is how a missing `await` shows. */
function whenAwaited(work: () => Promise<void>): Promise<void> {
  let started: Promise<void> | undefined;
  const start = () => {
    started ??= work();
    return started;
  };
  return {
    // oxlint-disable-next-line unicorn/no-thenable
    then: (onValue, onError) => start().then(onValue, onError),
    catch: (onError) => start().catch(onError),
    finally: (action) => start().finally(action),
    [Symbol.toStringTag]: "Promise",
  };
}
