import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { relativePath } from "./files.ts";
import { groupBy } from "./group-by.ts";

/** For each of these files that git would leave out of a commit, the rule that says so. Without git there are none. */
export function gitIgnoreRules(paths: string[]): Map<string, string> {
  const rules = new Map<string, string>();
  // Git refuses a path that leads through a link or into another repository.
  const files = paths.filter((path) => existsSync(path)).map((path) => ({ path, real: realpathSync(path) }));
  for (const [top, inside] of groupBy(files, ({ real }) => repositoryOf(dirname(real)))) {
    if (top === undefined) continue;
    const byName = groupBy(inside, ({ real }) => `./${relativePath(top, real)}`);
    const { stdout } = spawnSync("git", ["check-ignore", "--verbose", "-z", "--stdin"], {
      cwd: top,
      input: [...byName.keys()].map((name) => `${name}\0`).join(""),
      encoding: "utf8",
      maxBuffer: Number.POSITIVE_INFINITY,
    });
    const matches = (stdout ?? "").matchAll(/([^\0]*)\0(\d+)\0([^\0]*)\0([^\0]*)\0/g);
    for (const [, source, line, pattern = "", name = ""] of matches) {
      if (pattern.startsWith("!")) continue;
      for (const { path } of byName.get(name) ?? []) rules.set(path, `"${pattern}" at ${source}:${line}`);
    }
  }
  return rules;
}

export function describeIgnored(what: string, rule?: string): string {
  return `git ignores ${what}, by ${rule}; change that rule, or use git add -f`;
}

function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}
