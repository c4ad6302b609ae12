import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** Imports a user's JavaScript or TypeScript module. */
export async function importModule(path: string): Promise<Record<string, unknown>> {
  // The hooks may cost a thread, so only those who need them pay for them.
  if (/\.m?ts$/.test(path) || mayLackBasecheck(path)) await enableModuleHooks();
  return import(pathToFileURL(path).href);
}

/** From now on TypeScript loads, and `basecheck` is the copy that is running. */
export async function enableModuleHooks(): Promise<void> {
  await import(import.meta.resolve("#dist/enable-hooks.js"));
}

/** Whether the file, or one that it imports, may ask for basecheck in a project that has not installed it. */
function mayLackBasecheck(path: string): boolean {
  try {
    if (/["'](basecheck|\.\.?\/)/.test(readFileSync(path, "utf8"))) createRequire(path).resolve("basecheck");
    return false;
  } catch {
    return true;
  }
}

/** The line of `path` at which loading or running it threw, where the error tells. */
export function lineOfError(error: unknown, path: string): number | undefined {
  const trace = error instanceof Error ? (error.stack ?? "") : "";
  for (const spelling of [path, pathToFileURL(path).href]) {
    const line = /^:(\d+)/.exec(trace.split(spelling)[1] ?? "")?.[1];
    if (line) return Number(line);
  }
  return undefined;
}
