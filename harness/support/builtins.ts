// Modules of Node that take milliseconds to load, and that a short command such as `list` never uses.

export const nodeCrypto = onDemand(() => process.getBuiltinModule("node:crypto"));
export const nodeZlib = onDemand(() => process.getBuiltinModule("node:zlib"));

function onDemand<Module>(load: () => Module): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= load());
}
