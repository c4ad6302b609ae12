// Importing this turns the module hooks on. `node --import` can do so too.
import Module, { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { asModule, ownModule, resolve, sourceAt } from "./module-hooks.ts";

/** From this release on, `register` prints a warning, which would get into a case's stderr. */
const FIRST_WITHOUT_REGISTER = 25;

function load<Context, Next>(url: string, context: Context, next: (url: string, context: Context) => Next) {
  const source = sourceAt(url);
  if (!source) return next(url, context);
  if (!source.transform) return asModule(source.text, url);
  const { transformSync }: typeof import("esbuild") = createRequire(import.meta.url)("esbuild");
  return asModule(transformSync(source.text, source.transform).code, url);
}

/** The hooks of `register` do not reach `require`, and Node 20 has no public way that does. */
function redirectRequire(): void {
  const original = Reflect.get(Module, "_resolveFilename");
  Reflect.set(Module, "_resolveFilename", (specifier: string, ...rest: unknown[]) => {
    const own = ownModule(specifier);
    return own ? fileURLToPath(own) : Reflect.apply(original, Module, [specifier, ...rest]);
  });
}

if (Number.parseInt(process.versions.node, 10) >= FIRST_WITHOUT_REGISTER) {
  Reflect.apply(Reflect.get(Module, "registerHooks"), Module, [{ resolve, load }]);
} else {
  Module.register(import.meta.resolve("#dist/hooks-thread.js"));
  redirectRequire();
}
process.setSourceMapsEnabled(true);
