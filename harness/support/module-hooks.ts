// Lets a user's files load in any project: TypeScript with no build step, CommonJS or not, basecheck installed or not.
// Node calls hooks in this thread or in one of their own, by its version, so nothing here looks at what `next` returns.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import type { TransformOptions } from "esbuild";
import { isFile } from "./files.ts";

const OWN_FILES: Record<string, string> = { basecheck: "index.js", "basecheck/engine": "engine.js" };
const COMMONJS_NAMES = {
  require: "process.getBuiltinModule('module').createRequire(import.meta.url)",
  __dirname: "import.meta.dirname",
  __filename: "import.meta.filename",
};

/** Where an import of basecheck leads: to the copy that is running. */
export function ownModule(specifier: string): string | undefined {
  if (!Object.hasOwn(OWN_FILES, specifier)) return undefined;
  return new URL(OWN_FILES[specifier] ?? "", import.meta.url).href;
}

export function resolve<Context extends { parentURL?: string; conditions: string[] }, Next>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Next,
) {
  const own = ownModule(specifier);
  if (own) return { url: own, format: "module", shortCircuit: true };
  const { parentURL = "", conditions } = context;
  const isRelativeImport =
    specifier.startsWith(".") && parentURL.startsWith("file:") && [...conditions].includes("import");
  return next(isRelativeImport ? spellingOf(specifier, parentURL) : specifier, context);
}

/** Takes the spellings that TypeScript projects use for a relative import: `./a`, and `./a.js` for `./a.ts`. */
function spellingOf(specifier: string, parentURL: string): string {
  const spellings = [
    specifier,
    specifier.replace(/\.(m?)js$/, ".$1ts"),
    ...[".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending),
  ];
  return spellings.find((spelling) => isFile(fileURLToPath(new URL(spelling, parentURL)))) ?? specifier;
}

/** The text of a file that we load ourselves, and for TypeScript, how esbuild is to transform it. */
export function sourceAt(url: string): { text: string; transform?: TransformOptions } | undefined {
  if (!url.startsWith("file:")) return undefined;
  const path = fileURLToPath(url);
  if (!/\.(m?ts|scenario\.js)$/.test(path)) return undefined;
  const text = readFileSync(path, "utf8");
  if (path.endsWith(".js")) return isModule(text) ? { text } : undefined;
  const target = `node${process.versions.node}`;
  return { text, transform: { loader: "ts", format: "esm", target, sourcefile: path, sourcemap: "inline" } };
}

/** The words alone do not tell: a CommonJS file may hold `import numpy` in a string. */
function isModule(text: string): boolean {
  if (!/^\s*(import|export)\b/m.test(text)) return false;
  try {
    compileFunction(text.replace(/^\uFEFF/, ""));
    return false;
  } catch {
    return true;
  }
}

/** What a `load` hook returns for the code of such a file. */
export function asModule(code: string, url: string) {
  // TypeScript always loads as a module, but that of a CommonJS project expects these names. No line moves.
  const missing = Object.entries(url.endsWith(".ts") ? COMMONJS_NAMES : {})
    .filter(([name]) => usesUndeclared(code, name))
    .map(([name, value]) => `const ${name} = ${value};`);
  const source = code.replace(/^(#!.*\n)?/, (shebang) => shebang + missing.join(""));
  return { format: "module", source, shortCircuit: true };
}

function usesUndeclared(source: string, name: string): boolean {
  const declared = String.raw`\b(const|let|var|function|import|as)\s+(\{[^}]*)?\b${name}\b`;
  return new RegExp(String.raw`(?<![.\w])${name}\b`).test(source) && !new RegExp(declared).test(source);
}
