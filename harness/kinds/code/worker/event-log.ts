import { type SectionPath, sectionKey } from "../../../project/section-filter.ts";
import type { Fault, Note, SectionEvent } from "../protocol.ts";
import { faultAt, traceHere } from "./places.ts";

/** Past this, a loop of assertions only fills the report. */
const MOST_NOTES = { passed: 1000, warning: 20, fail: 20, error: 20, crash: 20 };
const noNotes = (): typeof MOST_NOTES => ({ passed: 0, warning: 0, fail: 0, error: 0, crash: 0 });

/** Thrown to end a case whose reason for ending is already in the log. */
export class CaseEnded extends Error {
  override name = "CaseEnded";
}

/** What happens in one section run, on its way to the runner. */
export class EventLog {
  assertions = 0;
  /** The innermost section that is running. */
  section: SectionPath = [];
  readonly #id: string;
  readonly #send: (events: SectionEvent[]) => void;
  readonly #kept = noNotes();
  readonly #omitted = noNotes();
  readonly #failedSections = new Set<string>();
  #unsent: SectionEvent[] = [];
  #state: "open" | "ending" | "closed" = "open";

  constructor(id: string, send: (events: SectionEvent[]) => void) {
    this.#id = id;
    this.#send = send;
  }

  add(event: SectionEvent): void {
    this.#unsent.push(event);
  }

  /** For what must be known even if the process dies next. */
  addNow(event: SectionEvent): void {
    this.add(event);
    if (this.#state !== "closed") this.#send(this.#unsent.splice(0));
  }

  /** `describe` is called only for a note that is kept. */
  note(level: Note["level"], describe: () => Fault, section = this.section): void {
    // A section's first failure is always kept, as a mark may excuse all those before it.
    const isFirstFailure = level === "fail" && !this.#failedSections.has(sectionKey(section));
    if (isFirstFailure) this.#failedSections.add(sectionKey(section));
    else if (this.#kept[level] >= MOST_NOTES[level]) {
      this.#omitted[level]++;
      return;
    }
    this.#kept[level]++;
    const event = { type: "note", note: { level, section, ...describe() } } as const;
    if (level === "passed") this.add(event);
    else this.addNow(event);
  }

  /** Ends the case as an `error`, at the user's line. */
  misuse(message: string): never {
    this.note("error", () => faultAt(traceHere(10), message));
    throw new CaseEnded(message);
  }

  skip(reason: string): never {
    this.add({ type: "skipped", reason });
    throw new CaseEnded(reason);
  }

  /** Each method of `t` starts with this, because what comes after the end cannot count. */
  expectOpen(method: string): void {
    if (this.#state === "open") return;
    const message = `${method} was called after ${this.#id} had ended; is an await missing?`;
    if (this.#state === "closed") throw new Error(message);
    this.misuse(message);
  }

  end(): void {
    this.#state = "ending";
  }

  /** Returns the events that were not sent yet. */
  close(): SectionEvent[] {
    this.#state = "closed";
    for (const level of ["passed", "warning", "fail"] as const) {
      const more = this.#omitted[level];
      if (more > 0) this.add({ type: "note", note: { level, message: `and ${more} more` } });
    }
    return this.#unsent;
  }
}
