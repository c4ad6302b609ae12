import { findProgram } from "../exec/find-program.ts";
import type { Case } from "../project/case.ts";
import { InputError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Session } from "./session.ts";

const PLATFORMS: Record<string, NodeJS.Platform> = {
  linux: "linux",
  macos: "darwin",
  darwin: "darwin",
  windows: "win32",
  win32: "win32",
  freebsd: "freebsd",
  openbsd: "openbsd",
  aix: "aix",
};

type RequirementSession = Pick<Session, "project" | "options">;

/** Why the case is skipped, if it is. */
export function skipReason(testCase: Case, session: RequirementSession): string | undefined {
  const { skip, requires = [] } = testCase.settings;
  if (skip) return skip === true ? "marked skip" : skip;
  const unmet = requires.find(
    (text) => holds(text.replace(/^!/, ""), testCase, session) === text.startsWith("!"),
  );
  return unmet && `requires ${unmet}`;
}

function holds(
  requirement: string,
  { scenario, line, settings }: Case,
  { project, options }: RequirementSession,
): boolean {
  const [kind, name = ""] = requirement.includes(":") ? requirement.split(":") : ["feature", requirement];
  if (kind === "program") return findProgram(name, project.root, settings.env.PATH) !== undefined;
  if (kind === "env") return Boolean(settings.env[name] ?? process.env[name]);
  if (kind === "feature") return [...project.features, ...(options.features ?? [])].includes(name);
  // A misspelt platform would skip the case everywhere, for ever.
  if (Object.hasOwn(PLATFORMS, name)) return PLATFORMS[name] === process.platform;
  const fault = `unknown platform "${name}"${didYouMean(name, Object.keys(PLATFORMS))}`;
  throw new InputError(fault, { file: scenario.file, line });
}

export const dependsOnSkipped = (id: string): string => `depends on ${id}, which was skipped`;
