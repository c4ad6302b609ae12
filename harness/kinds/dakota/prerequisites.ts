import { InputError } from "../../support/errors.ts";
import { itemsOf } from "./header.ts";
import { lineOf, nameOf, type Subtest, tidyInput } from "./subtest.ts";

/** A keyword or flag that reads a file, and that file's name. */
const READS = /(?:import_\w+|\binput|-post_run|read_restart)[\s=]+['"]?([\w./-]+\.\w+)/g;

/**
 * The wanted subtests, each after those that it needs. Unlike `dependsOn` this only orders them, since Dakota runs
 * a subtest whatever became of the one before. `all` is in the order of their numbers.
 */
export function withPrerequisites(wanted: Subtest[], all: Subtest[], file: string): Subtest[] {
  const ordered = new Set<Subtest>();
  const visit = (subtest: Subtest, chain: Subtest[]): void => {
    if (chain.includes(subtest)) {
      const cycle = [...chain, subtest].map(nameOf).join(" -> ");
      throw new InputError(`DependsOn makes a cycle: ${cycle}`, { file, line: lineOf(subtest) });
    }
    if (ordered.has(subtest)) return;
    for (const earlier of declaredBy(subtest, all, file)) visit(earlier, [...chain, subtest]);
    const undeclared = wanted.length < all.length ? writersFor(subtest, all) : [];
    for (const earlier of undeclared) if (!chain.includes(earlier)) visit(earlier, [...chain, subtest]);
    ordered.add(subtest);
  };
  for (const subtest of wanted) visit(subtest, []);
  return [...ordered];
}

function declaredBy(subtest: Subtest, all: Subtest[], file: string): Subtest[] {
  const { parallelism, number, options } = subtest;
  const names = itemsOf(options.DependsOn).filter(
    (name) => name.startsWith(parallelism) && name !== nameOf(subtest),
  );
  if (names.length === 0 && options.Restart === "read") return all.slice(Math.max(0, number - 1), number);
  return names.map((name) => {
    const found = all[Number(name.slice(1))];
    if (found) return found;
    throw new InputError(`DependsOn: this file has no subtest ${name}`, { file, line: lineOf(subtest) });
  });
}

/** Many headers do not say that a subtest reads what an earlier one wrote. */
function writersFor(subtest: Subtest, all: Subtest[]): Subtest[] {
  const textOf = (candidate: Subtest) => `${candidate.options.ExecArgs ?? ""}\n${tidyInput(candidate)}`;
  const earlier = all.slice(0, subtest.number);
  return [...textOf(subtest).matchAll(READS)].flatMap(
    ([, name = ""]) =>
      earlier.findLast((candidate) => textOf(candidate).replace(READS, "").includes(name)) ?? [],
  );
}
