import { wildcard } from "../support/wildcard.ts";

/** The names of nested sections, from the outermost. A scenario's own body has the empty path. */
export type SectionPath = readonly string[];

/** The sections of one code scenario that a selection asks for. */
export interface SectionFilter {
  /** From ids, such as `outer/inner`: any of these, with all below it. */
  names?: string[];
  /** From `-c`: sections that lie on the path in this order. */
  patterns?: string[];
}

/** One text for a path. No two paths share one, because a name may not start with a sibling's and a slash. */
export const sectionKey = (path: SectionPath): string => path.join("/");

/** An id or a name, with sections added. */
export const withSections = (name: string, path: SectionPath): string => [name, ...path].join("/");

export function isAtOrBelow(name: string, outer: string): boolean {
  return outer === "" || name === outer || name.startsWith(`${outer}/`);
}

/** The filter for sections that each list of names allows, and that meet the patterns. None if that is all of them. */
export function sectionFilterOf(
  lists: (string[] | undefined)[],
  patterns: string[] = [],
): SectionFilter | undefined {
  const within = (names: string[], outer: string[]) =>
    names.filter((name) => outer.some((outerName) => isAtOrBelow(name, outerName)));
  const names = lists.reduce<string[]>(
    (a, b = [""]) => [...new Set([...within(a, b), ...within(b, a)])],
    [""],
  );
  const filter = { ...(!names.includes("") && { names }), ...(patterns.length > 0 && { patterns }) };
  return filter.names || filter.patterns ? filter : undefined;
}

/** How many of the filter's patterns the path meets. */
export function patternsMet({ patterns = [] }: SectionFilter, path: SectionPath): number {
  let met = 0;
  for (const name of path) {
    const pattern = patterns[met];
    if (pattern !== undefined && (pattern === name || wildcard(pattern).test(name))) met++;
  }
  return met;
}

/** Whether the filter asks for this section. */
export function selects(filter: SectionFilter = {}, path: SectionPath = []): boolean {
  const { names = [""], patterns = [] } = filter;
  return (
    names.some((name) => isAtOrBelow(sectionKey(path), name)) && patternsMet(filter, path) === patterns.length
  );
}

/** What one run of a scenario's body needs to know of the runs before it. Sections go by their keys. */
export interface Route {
  filter: SectionFilter;
  /** Sections that have nothing left to run. */
  closed: string[];
  /** Sections with no child that meets the next pattern, so that it is looked for inside each child. */
  searched: string[];
}

/** Whether the selection leads into this section. */
export function leadsInto({ filter, searched }: Omit<Route, "closed">, path: SectionPath): boolean {
  const { names = [""], patterns = [] } = filter;
  const key = sectionKey(path);
  if (!names.some((name) => isAtOrBelow(key, name) || isAtOrBelow(name, key))) return false;
  const parent = path.slice(0, -1);
  const before = patternsMet(filter, parent);
  return (
    before === patterns.length || patternsMet(filter, path) > before || searched.includes(sectionKey(parent))
  );
}
