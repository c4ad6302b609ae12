/** One row of the keyword table, which drives parsing, validation and the reference page. */
export interface Keyword {
  name: string;
  aliases?: readonly string[];
  /** One sentence for the reference page, with the default if there is one. */
  doc: string;
  /** What follows the keyword. Unset: nothing. */
  takes?: "integer" | "real" | "string" | "integers" | "reals" | "strings";
  /** Limits on each number: at least `min`, more than `above`, at most `max`. */
  min?: number;
  above?: number;
  max?: number;
  /** Lets a real be `inf` or `nan`. Unset: it must be finite. */
  allows?: "infinity" | "nan";
  required?: boolean;
  children?: readonly Member[];
  /** Its children must come straight after it, because its neighbours have children of the same names. */
  childrenMustFollow?: boolean;
  /** Why the keyword is accepted but has no effect. The output gives this as a notice. */
  notice?: string;
  /** Dakota has it and this engine refuses it. Its `doc`, if any, says what to do instead. */
  unsupported?: boolean;
}

/** Keywords that exclude each other. */
export interface Choice {
  options: readonly Keyword[];
  required: boolean;
}

export type Member = Keyword | Choice;

export function oneOf(...options: Keyword[]): Choice {
  return { options, required: true };
}

export function atMostOneOf(...options: Keyword[]): Choice {
  return { options, required: false };
}

/** Dakota keywords that get "not supported" rather than "unknown". `names` is separated by blanks. */
export function unsupported(names: string, advice = ""): Keyword[] {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => ({ name, doc: advice, unsupported: true }));
}

export function childrenOf({ children = [] }: Keyword): Keyword[] {
  return children.flatMap((member) => ("options" in member ? member.options : member));
}

export function spellingsOf({ name, aliases = [] }: Keyword): string[] {
  return [name, ...aliases];
}

export function descendantsOf(keyword: Keyword): Keyword[] {
  return childrenOf(keyword).flatMap((child) => [child, ...descendantsOf(child)]);
}
