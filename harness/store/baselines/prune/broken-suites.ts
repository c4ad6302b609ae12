// Signs that scenarios are not gone, but only not found: a misspelt glob, a moved folder, a missing checkout.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { Scenario, Scenarios } from "../../../project/case.ts";
import { isDefaultInclude, type Project, type Suite } from "../../../project/config/project.ts";
import { InputError } from "../../../support/errors.ts";
import { isFile, relativePath, staysInside } from "../../../support/files.ts";
import { findFiles } from "../../../support/find-files.ts";
import { groupBy } from "../../../support/group-by.ts";
import { entriesOf, isLink } from "../../../support/links.ts";
import { baselineFileOf } from "../file.ts";
import { foldCase } from "../letter-case.ts";
import { usesBaseFile } from "../readers.ts";

/** Why no baseline of the project can be trusted to be unused. */
export function brokenSuiteFault({ suites }: Project, scenarios: Scenarios): InputError | undefined {
  const bySuite = groupBy([...scenarios.keys()], ({ suite }) => suite);
  for (const suite of suites.filter(({ traits }) => !traits.judgesItself)) {
    const glob = emptyGlobsOf(suite).find((empty) => !isDefaultInclude(empty, suite));
    const fault = !bySuite.has(suite)
      ? `suite "${suite.name}" has no scenarios, so nothing is deleted; mend or remove the suite`
      : glob &&
        `"${glob}" of suite "${suite.name}" matches no file, so nothing is deleted; mend or remove it`;
    if (fault) return new InputError(fault, suite.places.include);
  }
  return undefined;
}

/** A folder in which several baselines have no scenario, and no scenario has a baseline, is likely another's. */
export function wrongFolderFault(
  { suites }: Project,
  scenarios: Scenarios,
  unused: string[],
): InputError | undefined {
  const storing = [...scenarios]
    .filter(([, cases]) => cases.some(usesBaseFile))
    .map(([scenario]) => scenario);
  for (const [folder, own] of groupBy(storing, ({ suite }) => suite.baselines)) {
    const inFolder = unused.filter((path) => staysInside(relativePath(folder, path)));
    const suite = suites.find(({ baselines }) => baselines === folder);
    if (!suite || inFolder.length < 2 || own.some((scenario) => existsSync(baselineFileOf(scenario).path)))
      continue;
    const fault = `no scenario of suite "${suite.name}" has a baseline in its folder, so nothing is deleted`;
    return new InputError(
      `${fault}; check "root" and "baselines", or accept a result first`,
      suite.places.include,
    );
  }
  return undefined;
}

function emptyGlobsOf({ include, exclude, projectRoot }: Suite): string[] {
  const options = { ignore: [...exclude, "**/node_modules/**"], skipUnreadable: true };
  return include.filter(
    (glob) => !glob.startsWith("!") && findFiles(projectRoot, glob, options).length === 0,
  );
}

const BASE_ENDING = /\.p?base(\.gz)?$/;
const CODE_ENDING = /\.scenario\.\w+$/;
const stemOf = (name: string): string =>
  name.slice(0, name.length - (CODE_ENDING.exec(name)?.[0] ?? extname(name)).length);

/** Looks for the scenario of a baseline file that none of the discovered ones has. */
export class MissingScenarios {
  readonly #project: Project;
  readonly #found: Set<string>;
  /** The endings that a suite's inputs are likely to have. When unset, a glob of it matches nothing, so any may be. */
  readonly #endings = new Map<Suite, Set<string> | undefined>();
  /** The scenarios that have no baseline yet, by their last name. */
  readonly #lacking: Map<string, Scenario[]>;
  readonly #listings = new Map<string, Map<string, string[]>>();

  constructor(project: Project, scenarios: Scenarios) {
    const all = [...scenarios.keys()];
    this.#project = project;
    this.#found = new Set(all.map(({ path }) => path));
    for (const suite of project.suites) {
      const names = [
        ...suite.include,
        ...all.filter((scenario) => scenario.suite === suite).map(({ path }) => path),
      ];
      this.#endings.set(
        suite,
        emptyGlobsOf(suite).length > 0 ? undefined : new Set([".in", ...names.map((name) => extname(name))]),
      );
    }
    const lacking = all.filter(
      (scenario) => scenarios.get(scenario)?.some(usesBaseFile) && !existsSync(baselineFileOf(scenario).path),
    );
    this.#lacking = groupBy(lacking, ({ path }) => foldCase(stemOf(basename(path))));
  }

  /** Why the scenario of this file may not be gone. */
  doubtAbout(path: string): string | undefined {
    for (const suite of this.#project.suites) {
      const name = relativePath(suite.baselines, path);
      if (!staysInside(name)) continue;
      const id = name
        .replace(/^@[^/]+\//, "")
        .replace(BASE_ENDING, "")
        .replace(/^%(40|25)|(?<=^|\/)%[4-7][\da-f]/g, decodeURIComponent);
      const stem = join(suite.root, id.startsWith(suite.prefix) ? id.slice(suite.prefix.length) : id);
      const doubt =
        this.#unmatchedInput(stem, suite) ?? this.#missingCheckout(stem, suite) ?? this.#moved(stem);
      if (doubt) return doubt;
    }
    return undefined;
  }

  #unmatchedInput(stem: string, suite: Suite): string | undefined {
    const folder = dirname(stem);
    const listing =
      this.#listings.get(folder) ??
      groupBy(
        entriesOf(folder)
          .filter((entry) => !entry.isDirectory())
          .map(({ name }) => name),
        stemOf,
      );
    this.#listings.set(folder, listing);
    const endings = this.#endings.get(suite);
    const isInput = (name: string) =>
      !BASE_ENDING.test(name) && (CODE_ENDING.test(name) || (endings?.has(extname(name)) ?? true));
    const input = listing
      .get(basename(stem))
      ?.filter(isInput)
      .map((name) => join(folder, name))
      .find((path) => !this.#found.has(path));
    return (
      input && `${this.#shown(input)} is still there; mend "include" or "exclude", or delete that file first`
    );
  }

  #missingCheckout(stem: string, { root }: Suite): string | undefined {
    for (
      let folder = dirname(stem);
      folder.length >= root.length && folder !== dirname(folder);
      folder = dirname(folder)
    ) {
      if (entriesOf(folder).length > 0) break;
      if (isLink(folder) && !existsSync(folder)) return `the link ${this.#shown(folder)} leads nowhere`;
      if (isSubmodule(folder)) return `the submodule ${this.#shown(folder)} is not checked out`;
    }
    return undefined;
  }

  /** A new `root` or `prefix`, a move to another folder, or a rename in letter case alone. */
  #moved(stem: string): string | undefined {
    const name = foldCase(basename(stem));
    // What follows a separator is the name without a prefix that the suite no longer has.
    const names = [name, ...[...name.matchAll(/[-_.:]/g)].map(({ index }) => name.slice(index + 1))];
    const [scenario] = names.flatMap((candidate) => this.#lacking.get(candidate) ?? []);
    return (
      scenario &&
      `${scenario.file} has no baseline; if it is this one, move it to ${baselineFileOf(scenario).file}`
    );
  }

  #shown(path: string): string {
    return relativePath(this.#project.root, path);
  }
}

function isSubmodule(path: string): boolean {
  for (let folder = path; folder !== dirname(folder); ) {
    folder = dirname(folder);
    const list = join(folder, ".gitmodules");
    const entries = isFile(list) ? readFileSync(list, "utf8").matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm) : [];
    for (const [, below = ""] of entries) if (resolve(folder, below) === path) return true;
  }
  return false;
}
