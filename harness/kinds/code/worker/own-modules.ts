const FILES: Record<string, string> = { basecheck: "index.js", "basecheck/engine": "engine.js" };

/** Where a scenario's import of basecheck leads: to the copy that is running, installed in the project or not. */
export function ownModule(specifier: string): URL | undefined {
  return Object.hasOwn(FILES, specifier) ? new URL(FILES[specifier] ?? "", import.meta.url) : undefined;
}
