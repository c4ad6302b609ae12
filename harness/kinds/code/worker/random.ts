import { Random } from "../../../../engine/index.ts";
import { hashOfData } from "../../../support/content.ts";
import type { SeededRandom } from "../api/context.ts";

/** The stream that a seed gives one name. Baselines hold numbers from it, so it must never change. */
export function randomFor(seed: number, name: string): Random {
  return new Random(Number.parseInt(hashOfData(`${seed}\n${name}`).slice(0, 13), 16));
}

/** `t.random`. `source` gives the stream of the section that was entered last. */
export function seededRandom(source: () => Random): SeededRandom {
  const next = () => source().uniform();
  return Object.assign(next, {
    uniform: (low: number, high: number) => low + (high - low) * next(),
    integer(low: number, high: number) {
      if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high) || low > high) {
        throw new RangeError(`random.integer needs two whole numbers in order, not ${low} and ${high}`);
      }
      return low + source().below(high - low + 1);
    },
    // Box and Muller's transform.
    normal: (mean = 0, deviation = 1) =>
      mean + deviation * Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
    pick<Item>(items: readonly Item[]) {
      if (items.length === 0) throw new RangeError("random.pick needs at least one item");
      return items[source().below(items.length)] as Item;
    },
    shuffle: <Item>(items: readonly Item[]) =>
      Array.from(source().permutation(items.length), (at) => items[at] as Item),
  });
}
