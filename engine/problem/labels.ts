import type { Entry } from "../input/entry.ts";
import { isNumber } from "../input/tokens.ts";

/** Labels go into files whose columns are separated by blanks, and which tell labels from numbers. */
export function readLabels(descriptors: Entry | undefined, defaults: string[], itemName: string): string[] {
  if (!descriptors) return defaults;
  const labels = descriptors.requireCount(defaults.length, itemName).strings;
  const bad = labels.findIndex((label) => !/^[^\s\p{Cc}]+$/u.test(label) || isNumber(label));
  if (bad === -1) return labels;
  throw descriptors.error(
    `the label ${JSON.stringify(labels[bad])} must be one word that is not a number`,
    bad,
  );
}

export function refuseDuplicateLabels(block: Entry, labels: readonly string[]): void {
  const seen = new Set<string>();
  for (const label of labels) {
    if (seen.has(label)) throw block.error(`the label "${label}" is used twice in this ${block.name} block`);
    seen.add(label);
  }
}
