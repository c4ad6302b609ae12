import { type Keyword, oneOf, unsupported } from "../input/keyword.ts";
import { direct } from "./direct/direct.ts";
import { withCacheAndRestart } from "./history/history.ts";
import { GRADIENT, type Interface, type InterfaceKind, type InterfaceSetup, VALUE } from "./interface.ts";
import { SHARED_KEYWORDS } from "./keywords.ts";
import { fork, system } from "./process/process.ts";
import { withDirectScheduling } from "./schedule.ts";

const INTERFACE_KINDS: readonly InterfaceKind[] = [direct, fork, system];

export const INTERFACE_BLOCK: Keyword = {
  name: "interface",
  doc: "How variables are turned into responses.",
  children: [
    { name: "id_interface", takes: "string", doc: "The name that pointers use." },
    {
      name: "analysis_drivers",
      takes: "strings",
      required: true,
      doc: "The functions or programs to run. The responses of several are added up.",
    },
    {
      name: "analysis_components",
      takes: "strings",
      doc: "Strings for the drivers, shared equally among them.",
    },
    oneOf(
      ...INTERFACE_KINDS.map(({ keyword }) => keyword),
      ...unsupported("plugin matlab python legacy_python scilab grid"),
    ),
    ...SHARED_KEYWORDS,
    ...unsupported("algebraic_mappings"),
  ],
};

export function createInterface(setup: InterfaceSetup): Interface {
  const kind = INTERFACE_KINDS.find(({ keyword }) => setup.block.has(keyword.name)) as InterfaceKind;
  const created = kind.create(setup.block.get(kind.keyword.name), setup);
  const target = withCacheAndRestart(kind === direct ? withDirectScheduling(created, setup) : created, setup);
  return setup.block.find("deactivate")?.has("active_set_vector") ? withFullActiveSet(target, setup) : target;
}

/** For drivers that ignore the active set vector, and always write everything. */
function withFullActiveSet(target: Interface, { responses, gradients, analytic }: InterfaceSetup): Interface {
  const activeSet = responses.map((_, i) => ((analytic?.[i] ?? gradients) ? VALUE | GRADIENT : VALUE));
  return {
    chunkSize: target.chunkSize,
    evaluate: (evaluations, onDone) =>
      target.evaluate(
        evaluations.map((evaluation) => ({ ...evaluation, activeSet })),
        onDone,
      ),
  };
}
