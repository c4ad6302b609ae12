import { resolve, sep } from "node:path";
import type { Case } from "../../project/case.ts";
import { InputError } from "../../support/errors.ts";
import { relativePath } from "../../support/files.ts";
import { globMatcher } from "../../support/glob-matcher.ts";
import { didYouMean } from "../../support/suggest.ts";
import { wildcard } from "../../support/wildcard.ts";
import { parseCatch2Spec, type Term } from "./catch2-spec.ts";
import { splitTag, tagsOf } from "./tags.ts";

type Test = (testCase: Case) => boolean;

/** One condition of a selection. */
export interface Criterion {
  admits: Test;
  /** Whether it asks for the case itself, which is what it takes to run a hidden one. */
  asksFor: Test;
  /** The sections of an admitted code scenario that it asks for, such as `outer/inner`. Unset: all. */
  sectionsOf?: (testCase: Case) => string[] | undefined;
}

export const asking = (test: Test): Criterion => ({ admits: test, asksFor: test });
export const narrowing = (test: Test): Criterion => ({ admits: test, asksFor: () => false });

/** An argument of a selection that matches nothing, or cannot be read. */
export class BadArgument extends InputError {
  constructor(
    readonly argument: string,
    fault: string,
  ) {
    super(fault);
  }
}

/** Arguments add up, except that one which only excludes, such as `~[slow]`, narrows all the others. */
export function argumentCriteria(args: string[], all: Case[], cwd: string): Criterion[] {
  const adding: Criterion[] = [];
  const excluding: Criterion[] = [];
  for (const argument of args) {
    const named = byIdOrPath(argument, all, cwd);
    if (named) {
      adding.push(named);
      continue;
    }
    try {
      const spec = parseCatch2Spec(argument);
      const criterion = anyOf(spec.map((terms) => byTerms(terms, all, cwd)));
      const onlyExcludes = spec.flat().every((term) => term.negated);
      (onlyExcludes ? excluding : adding).push(criterion);
    } catch (error) {
      throw error instanceof InputError ? new BadArgument(argument, error.message) : error;
    }
  }
  return adding.length > 0 ? [anyOf(adding), ...excluding] : excluding;
}

function byIdOrPath(argument: string, all: Case[], cwd: string): Criterion | undefined {
  if (argument === "") return undefined;
  const path = resolve(cwd, argument);
  const folder = path.endsWith(sep) ? path : path + sep;
  const idFolder = argument.replace(/\/?$/, "/");
  const matchesGlob = globMatcher(relativePath(cwd, path) || ".");
  const readings = [
    asking(({ id, scenario }) => id === argument || scenario.id === argument),
    {
      ...asking(({ id, scenario }) => Boolean(scenario.hasSections) && argument.startsWith(`${id}/`)),
      sectionsOf: ({ id }: Case) => [argument.slice(id.length + 1)],
    },
    asking(({ scenario }) => scenario.path === path),
    narrowing(
      ({ scenario, file }) => file !== undefined && resolve(scenario.suite.projectRoot, file) === path,
    ),
    narrowing(({ scenario }) => scenario.path.startsWith(folder)),
    narrowing(({ scenario }) => scenario.id.startsWith(idFolder)),
    // A glob may be a spec too: `*nsqu*` must not mean less inside the scenarios' own folder, nor `[a]` a letter.
    narrowing(({ scenario }) => /[/.]/.test(argument) && matchesGlob(relativePath(cwd, scenario.path))),
  ];
  return readings.find(({ admits }) => all.some(admits));
}

function byTerms(terms: Term[], all: Case[], cwd: string): Criterion {
  const tests = terms.map((term): Test => {
    const test = testOf(term);
    if (term.negated) return (testCase) => !test(testCase);
    if (!all.some(test)) throw unmatched(term, all, cwd);
    return test;
  });
  const test: Test = (testCase) => tests.every((holds) => holds(testCase));
  return terms.every((term) => term.negated) ? narrowing(test) : asking(test);
}

function testOf({ kind, text }: Term): Test {
  if (kind === "tag") return (testCase) => splitTag(text).every((tag) => tagsOf(testCase).includes(tag));
  const pattern = wildcard(text);
  return ({ id, name, scenario }) =>
    [id, scenario.id, name].some((label) => label !== "" && pattern.test(label));
}

function unmatched({ kind, text }: Term, all: Case[], cwd: string): InputError {
  if (kind === "tag")
    return new InputError(`no case has the tag "${text}"${didYouMean(text, all.flatMap(tagsOf))}`);
  const names = all.flatMap(({ id, scenario }) => [
    text.includes("#") ? id : scenario.id,
    ...(text.includes(".") ? [relativePath(cwd, scenario.path)] : []),
  ]);
  return new InputError(`"${text}" matches no case${didYouMean(text, names)}`);
}

function anyOf(criteria: Criterion[]): Criterion {
  return {
    admits: (testCase) => criteria.some(({ admits }) => admits(testCase)),
    asksFor: (testCase) => criteria.some(({ asksFor }) => asksFor(testCase)),
    sectionsOf(testCase) {
      const lists = criteria
        .filter(({ admits }) => admits(testCase))
        .map(({ sectionsOf }) => sectionsOf?.(testCase));
      return lists.includes(undefined) ? undefined : lists.flatMap((names) => names ?? []);
    },
  };
}
