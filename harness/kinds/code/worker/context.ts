// Builds `t`.

import { writeFileSync } from "node:fs";
import type { Random } from "../../../../engine/index.ts";
import { withSections } from "../../../project/section-filter.ts";
import { messageOf } from "../../../support/errors.ts";
import type { ScenarioContext } from "../api/context.ts";
import type { ScenarioEngine } from "../api/engine.ts";
import { faultInOptions } from "../api/options.ts";
import { formatRecord } from "../api/record.ts";
import { capture } from "../capture.ts";
import type { SectionRequest } from "../protocol.ts";
import { type Assertions, show } from "./assertions.ts";
import { measure } from "./benchmark.ts";
import { CaseEnded, type EventLog } from "./event-log.ts";
import { asymmetricMatchers } from "./expect.ts";
import type { Fixtures } from "./fixtures.ts";
import { faultAt, traceHere } from "./places.ts";
import { randomFor, seededRandom } from "./random.ts";
import type { Sections } from "./sections.ts";

export interface Parts {
  log: EventLog;
  sections: Sections;
  assertions: Assertions;
  fixtures: Fixtures;
  engine: ScenarioEngine;
}

export function createContext(request: SectionRequest, parts: Parts): ScenarioContext {
  const { log, sections, assertions, fixtures, engine } = parts;
  const id = () => withSections(request.id, sections.deepest);
  const streams = new Map<string, Random>();
  const stream = () => {
    if (streams.size === 0) log.addNow({ type: "drewRandom" });
    const found = streams.get(id()) ?? randomFor(request.seed, id());
    streams.set(id(), found);
    return found;
  };
  const names = new Set<string>();
  const claim = (kind: "record" | "benchmark", name: string) => {
    log.expectOpen(`t.${kind}`);
    if (names.has(kind + name)) log.misuse(`this case already has a ${kind} named "${name}"`);
    names.add(kind + name);
  };
  let timing = false;

  return {
    section: sections.declarer(),
    given: sections.declarer("given"),
    when: sections.declarer("when"),
    // oxlint-disable-next-line unicorn/no-thenable
    then: sections.declarer("then"),
    and: sections.declarer("and"),

    require: assertions.at("require"),
    check: assertions.at("check"),
    warn: assertions.at("warn"),
    match: asymmetricMatchers,
    info(context) {
      if (typeof context === "string") return sections.addContext(context, () => context);
      for (const [name, value] of Object.entries(context)) {
        // An object may change before a failure shows it.
        const now = typeof value === "object" ? show(value) : undefined;
        sections.addContext(name, () => `${name} = ${now ?? show(value)}`);
      }
    },
    fail(message) {
      log.expectOpen("t.fail");
      log.note("fail", () => faultAt(traceHere(6), message || "t.fail was called", sections.context));
      throw new CaseEnded(message);
    },
    skip: (reason) => log.skip(reason || "skipped at run time"),

    record(name, value, given) {
      claim("record", name);
      const path = `${request.tempPath}-${names.size}`;
      try {
        const { content, settings } = formatRecord(name, value, given);
        writeFileSync(path, content);
        log.add({ type: "record", name, path, settings, section: log.section });
      } catch (error) {
        log.misuse(messageOf(error));
      }
    },

    use: (fixture) => fixtures.use(fixture),
    swap: (fixture, fake) => fixtures.swap(fixture, fake),
    onTeardown: (action) => fixtures.onTeardown(action),
    capture,
    async benchmark(name, action, options = {}) {
      claim("benchmark", name);
      const fault = faultInOptions("t.benchmark", options, ["seconds", "samples"]);
      if (fault) log.misuse(fault);
      if (timing) log.misuse("two benchmarks cannot run at once; await each");
      timing = true;
      try {
        if (!request.benchmark) await action();
        const benchmark = { name, timing: request.benchmark ? await measure(action, options) : undefined };
        log.expectOpen("t.benchmark");
        log.add({ type: "benchmark", benchmark, section: log.section });
        return benchmark;
      } finally {
        timing = false;
      }
    },

    engine,
    random: seededRandom(stream),
    seed: request.seed,
    get id() {
      return id();
    },
    workdir: request.params.workdir ?? "",
  };
}
