import { StudyInputError } from "../errors.ts";
import { Entry } from "./entry.ts";
import { childrenOf, descendantsOf, type Keyword, spellingsOf } from "./keyword.ts";
import { listOf, suggest, suggestOrList } from "./suggest.ts";
import type { Token } from "./tokens.ts";
import { checkMembers, checkValues } from "./validate.ts";

/** A word and the values after it. */
interface Statement {
  word: Token;
  values: Token[];
}

/** Reads tokens into one validated tree for each block. */
export function parse(tokens: readonly Token[], table: readonly Keyword[]): Entry[] {
  const blocks: { entry: Entry; body: Statement[] }[] = [];
  for (const statement of statementsOf(tokens)) {
    const { word, values } = statement;
    const current = blocks.at(-1);
    const keyword = blockNamed(statement, table, current?.entry.keyword);
    if (keyword) blocks.push({ entry: checkValues(new Entry(keyword, word.place, values)), body: [] });
    else if (current) current.body.push(statement);
    else {
      const names = table.map(({ name }) => name);
      throw new StudyInputError(
        `"${word.text}" is not a block${suggestOrList(word.text, names)}`,
        word.place,
      );
    }
  }
  for (const { entry, body } of blocks) attachStatements(entry, body, table);
  for (const { entry } of blocks) for (const inner of entry.walk()) checkMembers(inner);
  return blocks.map(({ entry }) => entry);
}

function statementsOf(tokens: readonly Token[]): Statement[] {
  const statements: Statement[] = [];
  for (const token of tokens) {
    const last = statements.at(-1);
    if (token.kind === "word") statements.push({ word: token, values: [] });
    else if (last) last.values.push(token);
    else
      throw new StudyInputError(
        'an input starts with a block, such as "method", not with a value',
        token.place,
      );
  }
  return statements;
}

/** A block's name may be shortened too, where it cannot be taken for a keyword of the current block. */
function blockNamed(
  { word: { text: word }, values }: Statement,
  table: readonly Keyword[],
  current: Keyword | undefined,
): Keyword | undefined {
  const exact = table.find(({ name }) => name === word);
  if (exact) return exact;
  const [only, second] = table.filter(({ name }) => name.startsWith(word));
  if (second || values.length > 0) return undefined;
  const innerKeywords = current ? descendantsOf(current) : [];
  return innerKeywords.some((keyword) => !keyword.takes && matches(keyword, word, false)) ? undefined : only;
}

/**
 * Puts each statement below its parent keyword in the block. Order is free, so a statement whose parent has not been
 * read yet is tried again in a later pass. `open` is the entry read last and its ancestors, which are tried first.
 */
function attachStatements(block: Entry, body: Statement[], table: readonly Keyword[]): void {
  const known = new Set(descendantsOf(block.keyword).flatMap(spellingsOf));
  const entries = [block];
  const parents = new Map<Entry, Entry>();
  const withAncestors = (entry: Entry): Entry[] => {
    const parent = parents.get(entry);
    return parent ? [entry, ...withAncestors(parent)] : [entry];
  };
  const attach = ({ word, values }: Statement, open: Entry[], exact: boolean): Entry | undefined => {
    for (const parent of [...open, ...entries.toReversed()]) {
      const keyword = childNamed(parent, word, exact, open.includes(parent));
      if (!keyword) continue;
      const spellings = spellingsOf(keyword);
      const spelling = spellings.includes(word.text)
        ? word.text
        : spellings.find((name) => name.startsWith(word.text));
      const entry = checkValues(new Entry(keyword, word.place, values, spelling));
      parent.children.push(entry);
      parents.set(entry, parent);
      entries.push(entry);
      return entry;
    }
    return undefined;
  };
  /** Returns the statements that found no parent. As a last resort, a whole keyword may abbreviate a longer one. */
  const attachInOrder = (statements: Statement[], lastResort: boolean): Statement[] => {
    const unattached: Statement[] = [];
    let open = [block];
    for (const statement of statements) {
      const exact = !lastResort && known.has(statement.word.text);
      const entry = attach(statement, open, exact);
      if (entry) open = withAncestors(entry);
      else unattached.push(statement);
    }
    return unattached;
  };
  const unknown = body.find(({ word }) => ![...known].some((name) => name.startsWith(word.text)));
  // Stop at an unknown word, so that the error is about that word and not about its children.
  let waiting = unknown ? body.slice(0, body.indexOf(unknown)) : body;
  for (const lastResort of [false, true]) {
    let before: number;
    do {
      before = waiting.length;
      waiting = attachInOrder(waiting, lastResort);
    } while (waiting.length < before);
  }
  const unplaced = unknown ?? waiting[0];
  if (unplaced)
    throw new StudyInputError(explainUnplaced(unplaced.word.text, entries, table), unplaced.word.place);
}

function childNamed(parent: Entry, word: Token, exact: boolean, isOpen: boolean): Keyword | undefined {
  const children = childrenOf(parent.keyword);
  // An alias such as cdv_lower_bounds names its parent, so it can stand anywhere.
  if (parent.keyword.childrenMustFollow && !isOpen)
    return children.find(({ aliases }) => aliases?.includes(word.text));
  const whole = children.find((keyword) => matches(keyword, word.text, true));
  if (whole || exact) return whole;
  const [only, ...others] = children.filter((keyword) => matches(keyword, word.text, false));
  if (!only || others.length === 0) return only;
  const names = [only, ...others].map(({ name }) => name);
  throw new StudyInputError(`"${word.text}" is ambiguous; write ${listOf(names)}`, word.place);
}

function matches(keyword: Keyword, word: string, exact: boolean): boolean {
  return spellingsOf(keyword).some((name) => (exact ? name === word : name.startsWith(word)));
}

/** Why a word has no place among the entries of a block, of which the first is the block itself. */
function explainUnplaced(word: string, entries: Entry[], table: readonly Keyword[]): string {
  const block = entries[0]?.keyword as Keyword;
  const ownersIn = (root: Keyword) =>
    [root, ...descendantsOf(root)].filter((parent) =>
      childrenOf(parent).some((child) => matches(child, word, true)),
    );
  const owners = [...new Set(ownersIn(block).map(({ name }) => name))];
  if (owners.length > 0) return `"${word}" does not apply here; it goes with ${listOf(owners)}`;
  const otherBlock = table.find((other) => ownersIn(other).length > 0);
  const blockNames = table.map(({ name }) => name);
  if (otherBlock) return `"${word}" belongs in the ${otherBlock.name} block, not in ${block.name}`;
  const nearby = entries.toReversed().flatMap(({ keyword }) => childrenOf(keyword));
  const names = [...nearby, ...descendantsOf(block)]
    .filter((keyword) => !keyword.unsupported)
    .flatMap(spellingsOf);
  const hint = suggest(word, [...names, ...blockNames]);
  return `unknown keyword "${word}" in the ${block.name} block${hint || "; docs/study-engine/keywords.md lists the supported ones"}`;
}
