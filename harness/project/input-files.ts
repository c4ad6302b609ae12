// The files that people write and cases read. No command of ours may replace one with output.

import { basename, dirname, resolve } from "node:path";
import { orNone } from "../support/errors.ts";
import { realPath } from "../support/links.ts";
import { allCases, type Scenarios } from "./case.ts";
import { CONFIG_NAMES } from "./config/load.ts";
import type { Project } from "./config/project.ts";
import { filesMatching } from "./declared-files.ts";

/** From the surest sign that a file is an input to the weakest. The last is as by `files=*` or `files=.`. */
const DECLARATIONS = ["by name", "by glob or folder", "with all beside the scenario"] as const;

export interface Input {
  /** What it is, in words that follow "is". */
  role: string;
  declared: (typeof DECLARATIONS)[number];
  /** It is neither a config nor a scenario. */
  isData?: true;
}

export class InputFiles {
  readonly #byRealPath = new Map<string, Input>();

  constructor({ configPath }: Project, scenarios: Scenarios) {
    if (configPath) this.#add(configPath, { role: "the config", declared: "by name" });
    for (const { path, id } of scenarios.keys())
      this.#add(path, { role: `the input of ${id}`, declared: "by name" });

    const searched = new Set<string>();
    for (const { id, files, stdinFile, scenario } of allCases(scenarios)) {
      for (const pattern of stdinFile ? [...files, stdinFile] : files) {
        const named = resolve(dirname(scenario.path), pattern.name);
        if (searched.has(named)) continue;
        searched.add(named);
        const paths = orNone(() => filesMatching(pattern, scenario)).map(({ path }) => path);
        const role = pattern === stdinFile ? `the stdin of ${id}` : `among the files of ${id}`;
        const swept = paths.includes(scenario.path) ? "with all beside the scenario" : "by glob or folder";
        for (const path of paths)
          this.#add(path, { role, declared: path === named ? "by name" : swept, isData: true });
      }
    }
  }

  #add(path: string, input: Input): void {
    const real = realPath(path);
    const known = this.#byRealPath.get(real);
    if (!known || DECLARATIONS.indexOf(input.declared) < DECLARATIONS.indexOf(known.declared))
      this.#byRealPath.set(real, input);
  }

  /** The input that this path leads to. */
  at(path: string): Input | undefined {
    const real = realPath(path);
    const isConfig = CONFIG_NAMES.includes(basename(real));
    return this.#byRealPath.get(real) ?? (isConfig ? { role: "a config", declared: "by name" } : undefined);
  }
}
