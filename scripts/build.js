// Bundles the package into dist/. One bundle starts several times faster than the same modules loaded one by one.

import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { build } from "esbuild";
import glob from "fast-glob";
import { bundleCli } from "./bundle-cli.js";
import { writeHdf5Library } from "./hdf5-library.js";

// NAME.entry.ts becomes dist/NAME.js: a program, worker or hook that is loaded by its path.
const programs = glob.sync("{harness,engine,reporters}/**/*.entry.ts");

const forNode = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: ["esbuild", "koffi", "vitest"],
  alias: {
    // Its UMD build hides its imports from a bundler.
    "jsonc-parser": "jsonc-parser/lib/esm/main.js",
    "string-width": "./scripts/plain-width.js",
  },
  metafile: true,
  logLevel: "warning",
};

for (const old of glob.sync("dist/*.{js,cjs,map}")) rmSync(old);
const modules = await build({
  ...forNode,
  entryPoints: [
    { in: "harness/index.ts", out: "index" },
    ...programs.map((path) => ({ in: path, out: basename(path, ".entry.ts") })),
  ],
  outdir: "dist",
  splitting: true,
  format: "esm",
  // Bundled CommonJS libraries expect these names.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url), __filename = import.meta.filename;',
  },
  // For the coverage of the study engine. No file names its map, so Node never spends time on one.
  sourcemap: "external",
  sourcesContent: false,
});

const cliSources = await bundleCli(forNode.external);
// compare/trees/libraries.ts loads these on demand, in the command line and in the library.
const parsers = await build({
  ...forNode,
  entryPoints: ["sax", "yaml"].map((name) => ({ in: name, out: `lib-${name}` })),
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  format: "cjs",
});
// The HTML reporter copies these two into each report.
await build({
  entryPoints: ["main.ts", "style.css"].map((name) => ({
    in: `reporters/html/page/${name}`,
    out: "html-page",
  })),
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
});

const hdf5Source = await writeHdf5Library();

chmodSync("dist/cli.js", 0o755);
const { jsonSchema } = await import("../dist/json-schema.js");
writeFileSync("dist/schema.json", `${JSON.stringify(jsonSchema, null, 2)}\n`);
writeFileSync(
  "dist/THIRD-PARTY-NOTICES.txt",
  notices([
    ...Object.keys({ ...modules.metafile.inputs, ...parsers.metafile.inputs }),
    ...cliSources,
    hdf5Source,
  ]),
);

/** The licences of the libraries in the bundle. */
function notices(inputs) {
  const folders = inputs.map(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(relative(".", path).replaceAll(sep, "/"))?.[0],
  );
  return [...new Set(folders)]
    .filter((folder) => folder && existsSync(join(folder, "package.json")))
    .toSorted((a, b) => a.localeCompare(b))
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
    })
    .join(`\n${"-".repeat(80)}\n`);
}
