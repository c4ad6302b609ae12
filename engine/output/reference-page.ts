import { childrenOf, descendantsOf, type Keyword, type Member } from "../input/keyword.ts";
import { listOf } from "../input/suggest.ts";
import { VALUE_NOUNS } from "../input/validate.ts";

const PREFACE = `# Study keywords

<!-- Made from the keyword table by "npm run docs:keywords". Change the table, not this page. -->

Every keyword of the [study engine](README.md), block by block. A keyword belongs to the one that it is indented
under. Other names for it follow in brackets.
`;

/** docs/study-engine/keywords.md. */
export function referencePage(table: readonly Keyword[]): string {
  const sections = table.map((block) => {
    const known = descendantsOf(block);
    const refused = known.filter(({ name }) =>
      known.every((other) => other.name !== name || other.unsupported),
    );
    const names = [...new Set(refused.map(({ name }) => `\`${name}\``))].sort();
    const list = names.length > 0 ? `\nDakota keywords that are refused here: ${names.join(", ")}.\n` : "";
    return `\n## ${block.name}\n\n${block.doc}\n\n${membersOf(block, "")}${list}`;
  });
  return PREFACE + sections.join("");
}

function membersOf({ children = [] }: Keyword, indent: string): string {
  return children.map((member) => describeMember(member, indent)).join("");
}

function describeMember(member: Member, indent: string): string {
  if (!("options" in member)) return describe(member, indent, member.required);
  const options = member.options.filter(({ unsupported }) => !unsupported);
  if (options.length < 2) return options.map((option) => describe(option, indent, member.required)).join("");
  const items = options.map((option) => describe(option, `${indent}  `)).join("");
  return `${indent}- ${member.required ? "One" : "At most one"} of:\n${items}`;
}

function describe(keyword: Keyword, indent: string, required = false): string {
  if (keyword.unsupported) return "";
  const { name, aliases = [], doc, notice } = keyword;
  const others = aliases.length > 0 ? ` (${aliases.map((alias) => `\`${alias}\``).join(", ")})` : "";
  const facts = [valuesOf(keyword), required ? "required" : ""].filter(Boolean).join("; ");
  const options = notice && listOf(childrenOf(keyword).map((child) => child.name)).replaceAll('"', "`");
  const text = notice ? `Accepted${options ? ` with ${options}` : ""}, to no effect: ${notice}.` : doc;
  const line = `${indent}- \`${name}\`${others}${facts && ` *${facts}*`}${text && `: ${text}`}\n`;
  return notice ? line : line + membersOf(keyword, `${indent}  `);
}

function valuesOf({ takes, min, above, max }: Keyword): string {
  const limits = [
    min === undefined ? "" : `at least ${min}`,
    above === undefined ? "" : `above ${above}`,
    max === undefined || max >= Number.MAX_SAFE_INTEGER ? "" : `at most ${max}`,
  ];
  return takes ? [VALUE_NOUNS[takes], ...limits].filter(Boolean).join(", ") : "";
}
