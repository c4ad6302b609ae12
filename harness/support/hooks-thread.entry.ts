// The module hooks, for the releases of Node that run them in a thread of their own.
import type { LoadHook } from "node:module";
import { asModule, sourceAt } from "./module-hooks.ts";

export { resolve } from "./module-hooks.ts";

export const load: LoadHook = async (url, context, next) => {
  const source = sourceAt(url);
  if (!source) return next(url, context);
  if (!source.transform) return asModule(source.text, url);
  const { transform } = await import("esbuild");
  return asModule((await transform(source.text, source.transform)).code, url);
};
