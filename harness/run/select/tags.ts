import type { Case } from "../../project/case.ts";

const HIDDEN = ".";

/** A case's tags as selections see them: in lower case, and with `.slow` standing for `.` and `slow`, as in Catch2. */
export function tagsOf({ settings }: Case): string[] {
  return [...settings.tags.flatMap(splitTag), ...(settings.hidden ? [HIDDEN] : [])];
}

export function splitTag(tag: string): string[] {
  const lower = tag.toLowerCase();
  return lower.length > 1 && lower.startsWith(HIDDEN) ? [HIDDEN, lower.slice(1)] : [lower];
}

export function isHidden({ settings }: Case): boolean {
  return settings.hidden === true || settings.tags.some((tag) => tag.startsWith(HIDDEN));
}
