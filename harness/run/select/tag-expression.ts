import { InputError } from "../../support/errors.ts";

/** Given lower-case tags. */
export type TagTest = (tags: readonly string[]) => boolean;

/** Parses `fast and not (mpi or gpu)`. `not` binds tightest, then `and`; letter case is ignored. */
export function parseTagExpression(text: string): TagTest {
  const tokens = text.toLowerCase().match(/[(),]|[^\s(),]+/g) ?? [];
  let at = 0;
  const take = (token: string): boolean => {
    if (tokens[at] !== token) return false;
    at++;
    return true;
  };
  const expected = (what: string): InputError => {
    const found = at < tokens.length ? `"${tokens[at]}"` : "the end";
    return new InputError(`--tag ${JSON.stringify(text)}: expected ${what}, found ${found}`);
  };

  function either(): TagTest {
    const tests = [both()];
    while (take("or")) tests.push(both());
    return (tags) => tests.some((test) => test(tags));
  }

  function both(): TagTest {
    const tests = [single()];
    while (take("and")) tests.push(single());
    return (tags) => tests.every((test) => test(tags));
  }

  function single(): TagTest {
    if (take("not")) {
      const test = single();
      return (tags) => !test(tags);
    }
    if (take("(")) {
      const test = either();
      if (!take(")")) throw expected('")"');
      return test;
    }
    const tag = tokens[at];
    if (tag === undefined || ["and", "or", ")", ","].includes(tag)) throw expected("a tag");
    at++;
    return (tags) => tags.includes(tag);
  }

  const test = either();
  if (at < tokens.length) throw expected('"and" or "or"');
  return test;
}
