import { compareSeries } from "../../harness/compare/index.ts";
import { newProject } from "./project.ts";

/** The result and the sides that a run would leave for two texts. */
export async function judged(base, tst, options = {}) {
  const path = newProject({ tst }).path("tst");
  const sources = { base: { bytes: Buffer.from(base), name: "a.base" }, tst: { path, name: "a.tst" } };
  const comparison = await compareSeries(sources.base, sources.tst, options);
  const output = { name: "stdout", state: comparison.same ? "same" : "diff", comparison };
  const result = { id: "a", verdict: comparison.same ? "pass" : "diff", outputs: [output] };
  return {
    result,
    sides: {
      ...sources,
      output,
      spec: { name: "stdout", options, timeout: 300 },
      isCurrent: async () => true,
    },
  };
}

/** A line with its faults in [brackets] and its noise in {braces}. */
export const marked = (pieces) =>
  pieces.map(([text, mark]) => ({ fault: `[${text}]`, noise: `{${text}}` })[mark] ?? text).join("");

export const lines = (count, lineAt) =>
  Array.from({ length: count }, (_, at) => `${lineAt(at + 1)}\n`).join("");
