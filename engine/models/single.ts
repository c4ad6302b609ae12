import { createInterface } from "../interfaces/index.ts";
import type { InterfaceSetup } from "../interfaces/interface.ts";
import type { Model } from "./model.ts";

/** Models that share an interface block share its numbering, so that their tagged files cannot collide. */
const lastIds = new WeakMap<InterfaceSetup["block"], number>();

/** A model that hands its requests to one interface, numbering and counting them. */
export function singleModel(id: string | undefined, setup: InterfaceSetup): Model {
  const target = createInterface(setup);
  return {
    id,
    interfaceId: setup.id,
    chunkSize: target.chunkSize ?? Infinity,
    async respond(requests, { counts, progress }) {
      const first = (lastIds.get(setup.block) ?? 0) + 1;
      lastIds.set(setup.block, first + requests.length - 1);
      const evaluations = requests.map(({ point, activeSet, derivativeVariables }, i) => {
        return { id: first + i, point, activeSet, derivativeVariables };
      });
      const count = counts.get(setup.id) ?? { interface: setup.id, total: 0, duplicates: 0 };
      counts.set(setup.id, count);
      const responses = await target.evaluate(evaluations, () => progress.advance());
      count.total += responses.length;
      for (const { duplicate } of responses) if (duplicate) count.duplicates++;
      return responses;
    },
  };
}
