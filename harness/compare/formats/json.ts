// A JSON document, compared by path.

import { InputError } from "../../support/errors.ts";
import { Block, bomLength, LF } from "../input/lines.ts";
import type { Side } from "../input/open.ts";
import { anyIndex, namePathSeries } from "../series/by-path.ts";
import type { Tree } from "../trees/tree.ts";
import { compareTrees } from "../trees/walk.ts";
import type { FormatReader } from "./format.ts";
import { jsonNode } from "./json-nodes.ts";
import { JsonCursor } from "./json-reader.ts";

const MOST_BYTES = 512 * 2 ** 20;

function readDocument({ input, firstLine }: Side): Tree {
  const { name: file, size } = input;
  if (size > MOST_BYTES) {
    const fault = `it is larger than the limit of ${MOST_BYTES / 2 ** 20} MB for JSON; the formats "jsonl" and "text" have none`;
    throw new InputError(fault, { file });
  }
  const block = new Block(size);
  input.read(block.bytes, 0);
  block.bytes.fill(LF, size);
  return { root: jsonNode(file, new JsonCursor(file, block, bomLength(input), size, firstLine).document()) };
}

export const jsonFormat: FormatReader = {
  endings: [".json"],
  address: "path",
  compare: (job) => compareTrees(readDocument(job.base), readDocument(job.tst), job),
  seriesNamer: () => namePathSeries,
  scopeOfText: ({ path = "$" }) => ({ path: anyIndex(path) }),
};
