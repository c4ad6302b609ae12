import {
  leadsInto,
  patternsMet,
  type Route,
  type SectionFilter,
  type SectionPath,
  sectionKey,
  selects,
} from "../../project/section-filter.ts";
import type { Marks } from "./api/context.ts";
import type { SectionEvent } from "./protocol.ts";

export interface SectionNode {
  path: SectionPath;
  line?: number;
  marks: Marks;
  parent?: SectionNode;
  children: SectionNode[];
  /** Its body has run to the end once, so all its children are known. */
  explored: boolean;
}

export interface TrackerStep {
  /** The innermost section that the run entered. */
  node: SectionNode;
  /**
   * A `case` gets a verdict. A `probe` only showed which sections there are. A `blocked` run ended early in a
   * section that was entered only to look for another.
   */
  kind: "case" | "probe" | "blocked";
  /** Sections that an earlier run found, and that were gone when their turn came. */
  missed: SectionNode[];
}

/** Decides which section each run enters. It lives in the runner, so that a crash in one leaf loses no sibling. */
export class SectionTracker {
  readonly root: SectionNode = { path: [], marks: {}, children: [], explored: false };
  readonly #nodes = new Map([["", this.root]]);
  readonly #closed = new Set<SectionNode>();
  readonly #selection: Omit<Route, "closed">;

  constructor(filter: SectionFilter = {}) {
    this.#selection = { filter, searched: [] };
  }

  get done(): boolean {
    return this.#closed.has(this.root);
  }

  get route(): Route {
    return { ...this.#selection, closed: [...this.#closed].map(({ path }) => sectionKey(path)) };
  }

  /** Takes in what one section run did, however it ended. */
  advance(events: SectionEvent[]): TrackerStep {
    const { node, found, finished } = this.#learn(events);
    const missed = [...finished]
      .flatMap((section) => this.#pending(section))
      .filter((section) => !found.has(section));
    // A name that changes each time would add sections for ever, so its parent is not entered again.
    for (const { parent } of missed) if (parent) this.#closed.add(parent);

    const kind = this.#kindOf(node, finished.has(node));
    const staysOpen = finished.has(node) && this.#startSearch(node);
    if (!staysOpen) this.#closed.add(node);
    for (let outer = node.parent; outer; outer = outer.parent) {
      if (outer.explored && this.#pending(outer).length === 0) this.#closed.add(outer);
    }
    return { node, kind, missed };
  }

  #learn(events: SectionEvent[]) {
    let innermost = this.root;
    const found = new Set<SectionNode>();
    const finished = new Set<SectionNode>();
    for (const event of events) {
      if (event.type === "found") {
        const node = this.#nodeAt(event.path);
        node.line = event.line;
        node.marks = event.marks;
        found.add(node);
      } else if (event.type === "entered") {
        innermost = this.#nodeAt(event.path);
      } else if (event.type === "finished") {
        const node = this.#nodeAt(event.path);
        node.explored = true;
        finished.add(node);
      }
    }
    return { node: innermost, found, finished };
  }

  #nodeAt(path: SectionPath): SectionNode {
    const known = this.#nodes.get(sectionKey(path));
    if (known) return known;
    const parent = this.#nodeAt(path.slice(0, -1));
    const node = { path, marks: {}, parent, children: [], explored: false };
    parent.children.push(node);
    this.#nodes.set(sectionKey(path), node);
    return node;
  }

  #pending({ children }: SectionNode): SectionNode[] {
    return children.filter((child) => !this.#closed.has(child) && leadsInto(this.#selection, child.path));
  }

  #kindOf({ path, children }: SectionNode, finished: boolean): TrackerStep["kind"] {
    const { filter } = this.#selection;
    if (finished) return children.length === 0 && selects(filter, path) ? "case" : "probe";
    const met = patternsMet(filter, path);
    const onlySearched =
      met < (filter.patterns?.length ?? 0) && met === patternsMet(filter, path.slice(0, -1));
    return path.length > 0 && onlySearched ? "blocked" : "case";
  }

  #startSearch(node: SectionNode): boolean {
    const { searched } = this.#selection;
    const key = sectionKey(node.path);
    if (searched.includes(key) || node.children.some(({ path }) => leadsInto(this.#selection, path)))
      return false;
    searched.push(key);
    return this.#pending(node).length > 0;
  }
}
