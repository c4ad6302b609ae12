// Node module hooks that let scenario files load in any project: CommonJS or not, with basecheck installed or not.
import { readFile } from "node:fs/promises";
import type { LoadHook, ResolveHook } from "node:module";
import { ownModule } from "./own-modules.ts";

const MODULE_SYNTAX = /^\s*(import\s*[\w{*"']|export\s)/m;
const COMMONJS_NAMES = {
  require: "process.getBuiltinModule('module').createRequire(import.meta.url)",
  __dirname: "import.meta.dirname",
  __filename: "import.meta.filename",
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const own = ownModule(specifier);
  return own ? { url: own.href, format: "module", shortCircuit: true } : next(specifier, context);
};

export const load: LoadHook = async (url, context, next) => {
  if (/^file:.*\.scenario\.js$/.test(url)) {
    const source = await readFile(new URL(url), "utf8");
    if (MODULE_SYNTAX.test(source)) return { format: "module", source, shortCircuit: true };
  }
  const loaded = await next(url, context);
  const { source } = loaded;
  if (!url.endsWith(".ts") || typeof source !== "string") return loaded;
  // TypeScript always loads as a module, but that of a CommonJS project expects these. No line moves.
  const missing = Object.entries(COMMONJS_NAMES)
    .filter(([name]) => usesUndeclared(source, name))
    .map(([name, value]) => `const ${name} = ${value};`);
  return { ...loaded, source: source.replace(/^(#!.*\n)?/, (shebang) => shebang + missing.join("")) };
};

function usesUndeclared(source: string, name: string): boolean {
  const declared = String.raw`\b(const|let|var|function|import|as)\s+(\{[^}]*)?\b${name}\b`;
  return new RegExp(String.raw`(?<![.\w])${name}\b`).test(source) && !new RegExp(declared).test(source);
}
