// JSON Lines: each line is a row, whose cells are its leaves.
import type { Line, LineReader } from "../input/lines.ts";
import type { Layout } from "../rows/rows.ts";
import { Rows } from "../rows/rows.ts";
import { parseJsonPath } from "../rules/json-path.ts";
import type { Rulebook } from "../rules/rulebook.ts";
import { namePathSeries } from "../series/by-path.ts";
import { TreeCells } from "../trees/cells.ts";
import type { TreeNode } from "../trees/tree.ts";
import type { RowFormat, RowSource } from "./by-rows.ts";
import { compareByRows } from "./by-rows.ts";
import type { FormatReader } from "./format.ts";
import { jsonNode } from "./json-nodes.ts";
import { JsonCursor } from "./json-reader.ts";

const rowFormat: RowFormat = {
  takes: ({ columns, rule }) =>
    !columns &&
    rule.widths === undefined &&
    !rule.ignoreLineBreaks &&
    !(rule.unordered && rule.path && !rule.key),
  open([base, tst], _settings, { rulebook }) {
    const rowsOf = ({ reader, tracker }: RowSource) => {
      tracker.readColumns = (line) => (column) => leafAt(reader.input.name, line, String(column));
      return new Rows(reader, tracker, jsonLinesLayout(reader, rulebook));
    };
    return { rows: [rowsOf(base), rowsOf(tst)] };
  },
};

export const jsonLinesFormat: FormatReader = {
  endings: [".jsonl", ".ndjson"],
  address: "line",
  compare: (job) => compareByRows(rowFormat, job),
  seriesNamer: () => namePathSeries,
  scopeOfText({ base = "" }, { start }) {
    const key = /"(\w+)"\s*:\s*"[^"]*$/.exec(base.slice(0, start))?.[1];
    return key === undefined ? undefined : { path: `$..${key}` };
  },
};

/** The text of a line's value at a path without wildcards, and of a string without its quotes. */
function leafAt(file: string, { block, start, end, number }: Line, path: string): string | undefined {
  let node: TreeNode | undefined = jsonNode(file, new JsonCursor(file, block, start, end, number).document());
  for (const wanted of parseJsonPath(path) ?? []) {
    if (!node || node.kind === "leaf") return undefined;
    node = [...node.members()].find(({ step }) => step === wanted)?.node;
  }
  if (node?.kind !== "leaf") return undefined;
  const { text, value = text } = node.read();
  return text.startsWith('"') ? String(JSON.parse(value)) : text;
}

function jsonLinesLayout(reader: LineReader, rulebook: Rulebook): Layout {
  const file = reader.input.name;
  return {
    next(): Line | undefined {
      let line = reader.next();
      while (line && !/[^ \t]/.test(line.text)) line = reader.next();
      return line;
    },
    cellsOf({ block, start, end, number }, { active }, count) {
      const value = new JsonCursor(file, block, start, end, number).document();
      return [...new TreeCells(rulebook, active).below(jsonNode(file, value), undefined, count)].sort(
        (a, b) => (a.id < b.id ? -1 : 1),
      );
    },
  };
}
