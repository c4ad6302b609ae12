// Compiling the command line took most of a short run, and Node 20 cannot keep compiled modules. So the build makes
// it one script, and stores V8's bytecode beside it.

// Importing a built-in module also loads all that it offers lazily.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");

export const SCRIPT = `${import.meta.dirname}/cli-script.js`;
export const BYTECODE = `${import.meta.dirname}/cli-script.bytecode`;

export function loadCli(): typeof import("./main.ts") & { script: InstanceType<typeof Script> } {
  // V8 turns down bytecode from another version of itself, and then compiles as usual.
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const script = new Script(readFileSync(SCRIPT, "utf8"), { filename: SCRIPT, cachedData });
  const module = { exports: {} as typeof import("./main.ts") };
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  script.runInThisContext()(module, require, import.meta, SCRIPT, (url: string) => import(url));
  return { main: module.exports.main, script };
}
