import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { vi } from "vitest";
import acceptCommand from "../../harness/app/cli/commands/accept.ts";
import pruneCommand from "../../harness/app/cli/commands/prune.ts";
import { runProject } from "../../harness/app/library/run.ts";
import { openSelection } from "../../harness/run/select/open.ts";
import { InputError } from "../../harness/support/errors.ts";
import { suite } from "./suite.ts";

/** Runs a throwaway project without starting the command line. */
export const runIn = ({ root }, options = {}) => runProject({ cwd: root, ...options });

export const selectAll = ({ root }, selection = {}) => openSelection(selection, undefined, root);

/** Like `suite`, with `run`, `accept` and `prune` in this process, which is much quicker. */
export function suiteInProcess(files = {}, settings = {}, links = {}) {
  const project = suite(files, settings);
  const config = project.path("basecheck.config.json");
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(project.path(link)), { recursive: true });
    symlinkSync(target, project.path(link));
  }
  const call = async (command, options) => {
    const lines = [];
    const spies = ["log", "error"].map((name) =>
      vi.spyOn(console, name).mockImplementation((line) => lines.push(line)),
    );
    try {
      return { code: await command.run({ _: [""], config, ...options }), text: lines.join("\n") };
    } catch (error) {
      if (error instanceof InputError) return { code: 2, text: error.message };
      throw error;
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  };
  const run = (names = [], options = {}) => runProject({ config, select: { names }, jobs: 1, ...options });
  return {
    ...project,
    run,
    update: (names = [], options = {}) => run(names, { update: true, ...options }),
    accept: (selection = [], options = {}) => call(acceptCommand, { selection, ...options }),
    prune: (yes = true) => call(pruneCommand, { yes }),
  };
}
