// Bundles the command line. Most of a short command's time goes into parsing code, so it is cut into files by what
// needs them: whatever is reached only through `await import(...)` is not even read until that line runs.
// The files are CommonJS, which Node loads fastest. esbuild cannot cut such a bundle, so Rolldown makes this one.

import { resolve } from "node:path";
import { build } from "rolldown";

const MAIN = "harness/app/cli/main.ts";

/** What each everyday command imports on demand. Its code is gathered in a few files, as each file costs time too. */
const EVERYDAY = {
  list: ["harness/app/cli/commands/list.ts", "harness/kinds/input/kind.ts"],
  run: ["harness/app/cli/commands/run.ts", "harness/kinds/input/kind.ts", "harness/kinds/input/runner.ts"],
  options: ["harness/app/cli/parse.ts"],
  diff: ["harness/app/cli/parse.ts", "harness/app/cli/commands/diff.ts"],
};

/** Writes dist/cli-*.cjs, and returns the paths of the sources that are in them. */
export async function bundleCli(external) {
  const { output } = await build({
    input: { main: MAIN },
    platform: "node",
    external: (id) => external.some((name) => id === name || id.startsWith(`${name}/`)),
    resolve: {
      mainFields: ["module", "main"],
      alias: { "string-width": resolve("scripts/plain-width.js") },
    },
    transform: {
      target: "node20.19",
      define: { "import.meta": "importMeta" },
      inject: { importMeta: [resolve("scripts/import-meta.js"), "importMeta"] },
    },
    preserveEntrySignatures: "allow-extension",
    output: {
      dir: "dist",
      format: "cjs",
      strict: true,
      entryFileNames: "cli-[name].cjs",
      chunkFileNames: "cli-[name]-[hash].cjs",
      hashCharacters: "hex",
      codeSplitting: {
        groups: [{ name: everydayFile(), debugName: "everyday" }],
        includeDependenciesRecursively: false,
      },
      // The names of functions and classes stay, for the stack traces in bug reports.
      minify: { mangle: { keepNames: true }, compress: { keepNames: { function: true, class: true } } },
      comments: false,
    },
  });
  return output.flatMap((file) => file.moduleIds ?? []);
}

/** Names a module's file after the everyday commands that need it, so that none of them reads more than it must. */
function everydayFile() {
  let needs;
  return (id, graph) => {
    needs ??= Object.entries({ main: [], ...EVERYDAY }).map(([command, roots]) => ({
      command,
      modules: withStaticImports([MAIN, ...roots], graph),
    }));
    const commands = needs.filter(({ modules }) => modules.has(id)).map(({ command }) => command);
    return commands.includes("main") ? "main" : commands.join("-") || undefined;
  };
}

function withStaticImports(roots, graph) {
  const found = new Set(roots.map((path) => resolve(path)));
  for (const id of found) for (const next of graph.getModuleInfo(id)?.importedIds ?? []) found.add(next);
  return found;
}
