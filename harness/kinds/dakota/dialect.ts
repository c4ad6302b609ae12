import type { Adapter } from "../../exec/adapters/engine.ts";
import { findProgram } from "../../exec/process.ts";
import type { Case, Scenario } from "../../project/case.ts";
import type { Dialect } from "../../project/config/presets.ts";
import type { Project, Suite } from "../../project/config/project.ts";
import type { Layer } from "../../project/config/settings.ts";
import { dakotaAdapter, type Launching } from "./adapter.ts";
import { baselineFormat, ENDINGS } from "./baseline-format.ts";
import { caseOf, idleTimeoutFor } from "./cases.ts";
import { commandOf, programOf, searchPathOf } from "./command-line.ts";
import { findDefines } from "./defines.ts";
import { EXTRACTION } from "./extraction.ts";
import type { Parallelism } from "./header.ts";
import { withPrerequisites } from "./prerequisites.ts";
import { readTestFile, type Subtest, subtestsOf } from "./subtest.ts";
import { dakotaTolerance, RULES } from "./tolerances.ts";

/** Dakota's serial or parallel tests, in the harness's terms. */
export class DakotaDialect implements Dialect {
  readonly rules = RULES;
  readonly ignoresFailedOutput = true;
  readonly baselineEnding: string;
  readonly baselineGlob: string;
  readonly #kind: Parallelism;
  readonly #launching: Launching;
  readonly #defines?: Set<string>;
  readonly #defaults: Layer;
  readonly #known = new Map<string, [Case, Subtest]>();

  constructor(kind: Parallelism, launching: Launching) {
    this.#kind = kind;
    this.#launching = launching;
    this.baselineEnding = ENDINGS[kind];
    // The folders below hold .base files of other tools.
    this.baselineGlob = `{,@*/}dakota_*.${ENDINGS[kind]}`;
    const [program = ""] = programOf(launching);
    this.#defines = findDefines(
      launching.folder,
      findProgram(program, launching.folder, searchPathOf(launching)),
    );
    this.#defaults = {
      timeout: 1200,
      idleTimeout: idleTimeoutFor(60),
      // Some builds print NUL bytes in a banner.
      format: "text",
      filters: EXTRACTION,
      tolerance: dakotaTolerance(),
      rules: RULES,
    };
  }

  casesOf(scenario: Scenario, inherited: Layer[]): Case[] {
    const subtests = subtestsOf(readTestFile(scenario), this.#kind);
    return withPrerequisites(subtests, subtests, scenario.file).map((subtest) => {
      const testCase = caseOf(subtest, scenario, [this.#defaults, ...inherited], this.#defines);
      this.#known.set(testCase.id, [testCase, subtest]);
      return testCase;
    });
  }

  subtestOf({ id }: Case): Subtest {
    const subtest = this.#known.get(id)?.[1];
    if (!subtest) throw new Error(`${id} is not a Dakota subtest`);
    return subtest;
  }

  /** The suite's engine may be another build than the one that it was opened with. */
  openAdapter({ engine, placeOf }: Suite, { root }: Project): Adapter {
    const command = commandOf(engine, root, placeOf("engine"));
    return dakotaAdapter({ ...this.#launching, command }, this.#known, placeOf("engine"));
  }

  baselineFormat(scenario: Scenario) {
    return baselineFormat(scenario, this.#kind);
  }
}
