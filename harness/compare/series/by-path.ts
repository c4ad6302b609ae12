import type { RuleScope, Series, SeriesNamer } from "./series.ts";
/** Values are in one series when their paths differ only in indexes. */
export const namePathSeries: SeriesNamer = (values) => values.map(({ path = "$" }) => new PathSeries(path));

class PathSeries implements Series {
  constructor(private readonly path: string) {}

  get key(): string {
    return anyIndex(this.path);
  }

  get name(): string {
    return this.key;
  }

  get scope(): RuleScope {
    return { path: this.key };
  }
}

/** A JSON path for all the members of its arrays. */
export function anyIndex(path: string): string {
  const quotedKeyOrIndex = /("(?:[^"\\]|\\.)*")|\[\d+\]| \(repeat \d+\)/g;
  return path.replace(quotedKeyOrIndex, (match, key) => key ?? (match.startsWith("[") ? "[*]" : ""));
}
