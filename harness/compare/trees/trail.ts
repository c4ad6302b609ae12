import { formatStep, Occurrence, type PathStep } from "../rules/json-path.ts";
import type { Branch, TreeNode } from "./tree.ts";

export interface Child {
  node: TreeNode;
  trail: Trail;
  /** What pairs it in an object. A repeated key does not share it. */
  id: string;
}

const isIndex = (step: PathStep): boolean =>
  typeof step === "number" || (step instanceof Occurrence && !step.isAlone);

/** The way to a value. Its text is made only when it is needed. */
export class Trail {
  constructor(
    private readonly parent?: Trail,
    readonly step: PathStep = "",
    /** How often the same key came before in its object. */
    private readonly repeat = 0,
    private readonly written?: string,
  ) {}

  get steps(): PathStep[] {
    const steps: PathStep[] = [];
    for (let trail = this as Trail; trail.parent; trail = trail.parent) steps.push(trail.step);
    return steps.reverse();
  }

  get path(): string {
    if (!this.parent) return "$";
    const step = this.written ?? formatStep(this.step);
    return this.parent.path + step + (this.repeat > 0 ? ` (repeat ${this.repeat})` : "");
  }

  /** What a column is in a tree: the path without the indexes of its innermost array, or array of arrays. */
  get column(): string {
    const { steps } = this;
    const end = steps.findLastIndex(isIndex);
    const start = steps.findLastIndex((step, at) => at < end && typeof step === "string");
    return steps.map((step, at) => (at > start && at <= end ? "[*]" : formatStep(step))).join("");
  }

  /** What a whole table is: the outermost array around the value, or else the object that holds it. */
  get table(): string {
    const { steps } = this;
    const firstIndex = steps.findIndex(isIndex);
    const end = firstIndex < 0 ? steps.findLastIndex((step) => typeof step === "string") : firstIndex;
    return steps.slice(0, Math.max(0, end)).map(formatStep).join("");
  }

  /** The members of a branch, each with its trail. */
  *children(branch: Branch): Generator<Child, undefined> {
    const seen = branch.kind === "object" ? new Map<PathStep, number>() : undefined;
    for (const { step, node, written } of branch.members()) {
      const repeat = seen?.get(step) ?? 0;
      seen?.set(step, repeat + 1);
      const id = typeof step === "string" ? `${repeat} ${step}` : "";
      yield { node, trail: new Trail(this, step, repeat, written), id };
    }
  }
}
