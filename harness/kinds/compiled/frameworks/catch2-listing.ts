// Asks a Catch2 program for its tests. Version 3 answers in XML, and version 2 only in text for people.

import { bytesOf } from "../../../support/content.ts";
import { type Ask, type ListedTest, namesakes } from "../framework.ts";
import { childrenOfRoot, textOf, type XmlElement } from "../xml-report.ts";

/** `*` includes the hidden tests. */
const ALL = ["*", "--order", "decl"];
const HIDING_TAGS = [".", "!hide", "!benchmark"];

export async function listCatch2(ask: Ask): Promise<ListedTest[] | undefined> {
  const answer = await ask((path) => [...ALL, "--list-tests", "--reporter", "xml", "--out", path]);
  const elements = childrenOfRoot(answer.written, "MatchingTests");
  if (elements) return withSelectors(elements.map(testIn), byPosition);

  // As bytes, because it wraps lines in the middle of a character.
  const wrapped = (await bytesOf(answer.streams.stdout)).toString("latin1");
  if (!wrapped.includes("Matching test cases:")) return undefined;
  const names = await ask(() => [...ALL, "--list-test-names-only", "--verbosity", "high"]);
  const tests = testsInText(wrapped, (await bytesOf(names.streams.stdout)).toString("latin1"));
  return tests && withSelectors(tests, byExclusion);
}

function testIn(element: XmlElement): ListedTest {
  const source = element.children.find(({ name }) => name === "SourceInfo") ?? element;
  const tags = textOf(element, "Tags") ?? "";
  return {
    name: textOf(element, "Name") ?? "",
    qualifier: textOf(element, "ClassName") || tags,
    file: textOf(source, "File"),
    line: Number(textOf(source, "Line")),
    settings: settingsFor(tags),
  };
}

function settingsFor(tagText: string): ListedTest["settings"] {
  const all = [...tagText.matchAll(/\[([^\]]+)\]/g)].map(([, tag = ""]) => tag);
  const hidden = all.some((tag) => tag.startsWith(".") || HIDING_TAGS.includes(tag.toLowerCase()));
  const tags = all.map((tag) => tag.replace(/^\./, "")).filter(Boolean);
  return { tags, ...(hidden && { hidden }) };
}

/** Joins the exact names and places of one listing with the tags of the other. */
function testsInText(wrapped: string, namesOnly: string): ListedTest[] | undefined {
  const lines = wrapped.slice(wrapped.indexOf("Matching test cases:")).split(/\r?\n/);
  // Wrapping drops blanks and adds hyphens.
  const letters = (text = "") => text.replace(/[ \t-]/g, "");
  const utf8 = (text: string) => Buffer.from(text, "latin1").toString();
  const tests: ListedTest[] = [];
  let next = 1;
  for (const [, shown = "", file = "", line] of namesOnly.matchAll(/^(.*)\t@(.*)[:(](\d+)\)?\r?$/gm)) {
    const name = shown.replace(/^"(#.*)"$/, "$1");
    let seen = letters(lines[next++]);
    while (seen.length < letters(name).length && next < lines.length) seen += letters(lines[next++]);
    if (seen !== letters(name)) return undefined;
    let tags = "";
    while (lines[next]?.startsWith("      ")) tags = joinTags(tags, lines[next++]?.trim() ?? "");
    const place = { file: utf8(file), line: Number(line) };
    tests.push({ name: utf8(name).trim(), ...place, settings: settingsFor(utf8(tags)) });
  }
  return lines[next]?.startsWith(`${tests.length} matching test case`) ? tests : undefined;
}

/** A line that breaks between two words of one tag has lost the blank. */
function joinTags(before: string, after: string): string {
  return /\w$/.test(before) && /^\w/.test(after) ? `${before} ${after}` : before + after;
}

/** The test spec for one name. It matches in any letter case, and a star at either end is a wildcard. */
export function specFor(name: string): string {
  // Even in quotes, `exclude:` would turn the spec round, and `[@x]` would be taken for an alias.
  return `"${name.replace(/^exclude:/, "Exclude:").replace(/[\\,"[]/g, "\\$&")}"`;
}

type SelectorOf = (test: ListedTest, index: number, all: ListedTest[]) => string[];

function withSelectors(tests: ListedTest[], selectorOf: SelectorOf): ListedTest[] {
  const twins = namesakes(tests, ({ name }) => name.toLowerCase());
  // XML shows a control character, or a byte that is no UTF-8, as \xNN.
  const needsSelector = (test: ListedTest) => twins.has(test) || /^\*|\*$|\\x[\dA-F]{2}/.test(test.name);
  return tests.map((test, index) =>
    needsSelector(test) ? { ...test, selector: selectorOf(test, index, tests) } : test,
  );
}

/** With as many shards as tests, each shard is one test. */
const byPosition: SelectorOf = (_test, index, { length }) => [
  "*",
  "--shard-count",
  String(length),
  "--shard-index",
  String(index),
];

/** Version 2 has no shards. What no spec can keep out runs too, and only this test's part of the report counts. */
const byExclusion: SelectorOf = (test, _index, all) => {
  const others = all.filter((other) => specMatches(test.name, other.name));
  const exclusions = others.flatMap(({ name, settings: { tags = [] } }) => {
    if (!specMatches(name, test.name)) return `~${specFor(name)}`;
    const own = test.settings.tags?.map((tag) => tag.toLowerCase());
    const tag = tags.find((candidate) => /^\w+$/.test(candidate) && !own?.includes(candidate.toLowerCase()));
    return tag ? `~[${tag}]` : [];
  });
  return [specFor(test.name) + exclusions.join("")];
};

function specMatches(pattern: string, name: string): boolean {
  const [, start, core = "", end] = /^(\*?)(.*?)(\*?)$/s.exec(pattern.toLowerCase()) ?? [];
  const text = name.toLowerCase();
  if (start) return end ? text.includes(core) : text.endsWith(core);
  return end ? text.startsWith(core) : text === core;
}
