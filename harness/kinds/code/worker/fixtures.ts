import { busyCount } from "../../../exec/host/protocol.ts";
import { CaseError } from "../../../support/errors.ts";
import type { ScenarioEngine } from "../api/engine.ts";
import { type Fixture, type FixtureScope, isFixture, SCOPES } from "../api/fixture.ts";
import type { Fault } from "../protocol.ts";
import { CaseEnded } from "./event-log.ts";
import { faultOfThrown } from "./places.ts";

type AnyFixture = Fixture<unknown>;
type Teardown = () => unknown;

interface Instance {
  value: unknown;
  /** Itself, and every fixture that went into it. */
  madeOf: Set<AnyFixture>;
}

/** The values that live for one scope, and what ends them. */
class Holder {
  readonly instances = new Map<AnyFixture, Instance>();
  readonly teardowns: Teardown[] = [];

  /** One that throws does not stop the rest. */
  async release(): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (let action = this.teardowns.pop(); action; action = this.teardowns.pop()) {
      try {
        await action();
      } catch (error) {
        if (!(error instanceof CaseEnded)) faults.push(faultOfThrown(error, "in a teardown: "));
      }
    }
    this.instances.clear();
    return faults;
  }
}

const shared = { file: new Holder(), worker: new Holder() };

export const holdsSharedFixtures = (): boolean =>
  shared.file.instances.size + shared.worker.instances.size > 0;

export async function releaseShared(scope: "file" | "worker"): Promise<Fault[]> {
  return [...(await shared.file.release()), ...(scope === "worker" ? await shared.worker.release() : [])];
}

/** The fixtures as one case sees them. */
export class Fixtures {
  usedShared = false;
  /** How many timers, sockets and the like were started by the longer-lived fixtures that this case made. */
  keptOpen = 0;
  readonly #own = new Holder();
  readonly #requested = new Map<AnyFixture, Promise<Instance>>();
  readonly #swaps = new Map<AnyFixture, unknown>();
  readonly #used = new Set<AnyFixture>();
  readonly #engine: ScenarioEngine;

  constructor(engine: ScenarioEngine) {
    this.#engine = engine;
  }

  async use<Value>(fixture: Fixture<Value>): Promise<Value> {
    return (await this.#instance(fixture, [])).value as Value;
  }

  swap(fixture: AnyFixture, fake: unknown): void {
    if (!isFixture(fixture)) throw new CaseError("t.swap takes a fixture, and what is to stand in for it");
    if (this.#used.has(fixture))
      throw new CaseError(`the fixture "${fixture.name}" is in use already; swap it sooner`);
    this.#swaps.set(fixture, fake);
  }

  onTeardown(action: Teardown): void {
    this.#own.teardowns.push(action);
  }

  async release(): Promise<Fault[]> {
    await Promise.allSettled(this.#requested.values());
    return this.#own.release();
  }

  #instance(fixture: AnyFixture, users: AnyFixture[]): Promise<Instance> {
    if (!isFixture(fixture)) throw new CaseError("use() takes what fixture() returns");
    if (users.includes(fixture)) {
      throw new CaseError(
        `fixtures use each other: ${[...users, fixture].map(({ name }) => name).join(" -> ")}`,
      );
    }
    this.#used.add(fixture);
    const instance = this.#requested.get(fixture) ?? this.#find(fixture, [...users, fixture]);
    this.#requested.set(fixture, instance);
    return instance;
  }

  async #find(fixture: AnyFixture, chain: AnyFixture[]): Promise<Instance> {
    if (this.#swaps.has(fixture)) {
      const fake = this.#swaps.get(fixture);
      const { value, madeOf } = isFixture(fake)
        ? await this.#instance(fake, chain)
        : { value: fake, madeOf: [] };
      return { value, madeOf: new Set([fixture, ...madeOf]) };
    }
    this.usedShared ||= fixture.scope !== "case";
    const kept = this.#holderOf(fixture.scope).instances.get(fixture);
    if (!kept || this.#holdsFake(kept.madeOf)) return this.#make(fixture, chain);
    for (const part of kept.madeOf) this.#used.add(part);
    return kept;
  }

  async #make(fixture: AnyFixture, chain: AnyFixture[]): Promise<Instance> {
    const madeOf = new Set([fixture]);
    const early: Teardown[] = [];
    let holder: Holder | undefined;
    const use = async <Value>(dependency: Fixture<Value>) => {
      if (isFixture(dependency) && SCOPES.indexOf(dependency.scope) < SCOPES.indexOf(fixture.scope)) {
        const [user, used] = [fixture, dependency].map(({ scope, name }) => `the ${scope} fixture "${name}"`);
        throw new CaseError(`${user} cannot use ${used}, which ends sooner`);
      }
      const instance = await this.#instance(dependency, chain);
      for (const part of instance.madeOf) madeOf.add(part);
      return instance.value as Value;
    };
    const onTeardown = (action: Teardown) => void (holder?.teardowns ?? early).push(action);
    const busyBefore = busyCount();
    const keptBefore = this.keptOpen;
    try {
      const value = await fixture.make({ use, onTeardown, engine: this.#engine });
      // Other cases must never meet this one's fake.
      holder = this.#holderOf(this.#holdsFake(madeOf) ? "case" : fixture.scope);
      if (holder !== this.#own) this.keptOpen = keptBefore + Math.max(0, busyCount() - busyBefore);
      holder.instances.set(fixture, { value, madeOf });
      return { value, madeOf };
    } finally {
      holder ??= this.#own;
      holder.teardowns.push(...early);
    }
  }

  #holderOf(scope: FixtureScope): Holder {
    return scope === "case" ? this.#own : shared[scope];
  }

  #holdsFake(madeOf: Set<AnyFixture>): boolean {
    return [...this.#swaps.keys()].some((swapped) => madeOf.has(swapped));
  }
}
