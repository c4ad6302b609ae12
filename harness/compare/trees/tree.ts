// What the comparison of JSON, XML and YAML needs to know of a document.
import type { Located } from "../fast/scan-numbers.ts";
import type { PathStep } from "../rules/json-path.ts";

export const MOST_DEPTH = 500;

export type TreeNode = Branch | Leaf;

interface Node {
  readonly line: number;
  /** Two nodes of different types differ, whatever they hold: a string is no number, and a tag or a namespace counts. */
  readonly type?: string;
  /** The node on one line, for a report. */
  shown(): string;
}

/** The members of an object are paired by their keys, and the others by their places. */
export interface Branch extends Node {
  /** A group is the XML elements of one name and one parent. To users it is an array only where it has several. */
  readonly kind: "object" | "array" | "group";
  members(): Iterable<Member>;
  /** The keys in the order of the file, one for each member of a group, where that order matters. */
  readonly order?: readonly string[];
  /** Its members have no order that could be compared. */
  readonly isUnordered?: boolean;
}

export interface Leaf extends Node {
  readonly kind: "leaf";
  /** Throws an `InputError` if it is not valid. What is ignored is never read. */
  read(): LeafValue;
  /** How many numbers a rule leaves out that ignores it. */
  countNumbers(): number;
  /** A number's bytes or its text, for the fast path. */
  number(): Located | string | undefined;
}

export interface LeafValue {
  /** As it is written. */
  text: string;
  /** A number is judged as one. In prose, the numbers get the tolerance. A literal must be equal. */
  form: "number" | "prose" | "literal";
  /** What is compared, where that is not the text. */
  value?: string;
}

export interface Member {
  step: PathStep;
  node: TreeNode;
  /** The step as a path shows it, where that is not as in JSON. */
  written?: string;
}

export interface Tree {
  root: TreeNode;
  /** What stands beside the root, such as YAML's comments. Both sides have the same steps. */
  beside?: Member[];
}
