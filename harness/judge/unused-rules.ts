import { describeRule, type Rule } from "../compare/index.ts";
import type { Case } from "../project/case.ts";
import { specOf } from "../project/outputs.ts";
import type { CaseResult } from "../store/results/result.ts";

/** Warns of each rule that matched nothing in any of the cases that were compared: it is likely misspelt. */
export function unusedRules(judged: Map<Case, CaseResult[]>): string[] {
  const owners = new Map<string, Set<string>>();
  const used = new Set<string>();
  for (const [testCase, results] of judged) {
    const { scenario } = testCase;
    for (const { name, comparison, settings, unconverted } of results.flatMap((result) => result.outputs)) {
      const { rules = [] } = comparison || unconverted ? specOf(testCase, name, settings).options : {};
      for (const [index, rule] of rules.entries()) {
        if (scenario.suite.presetSettings?.rules?.some((preset) => sameScope(preset, rule))) continue;
        const text = describeRule(rule);
        owners.set(text, (owners.get(text) ?? new Set<string>()).add(scenario.file));
        // The rules of an output that was never read may well have a use.
        if (unconverted || comparison?.usedRules.includes(index)) used.add(text);
      }
    }
  }
  return [...owners]
    .filter(([text]) => !used.has(text))
    .map(([text, files]) => {
      const where = files.size === 1 ? [...files].join("") : `${files.size} scenarios`;
      return `a rule matched nothing in ${where}: ${text}`;
    });
}

/** A preset may fit a rule's tolerance to each case. */
const sameScope = (a: Rule, b: Rule): boolean =>
  (["output", "from", "to", "lines", "column", "path", "variable", "where"] as const).every(
    (key) => a[key] === b[key],
  );
