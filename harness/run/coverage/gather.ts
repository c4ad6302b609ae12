import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { mergeScriptCovs } from "@bcoe/v8-coverage";
import { parse } from "acorn";
import convert from "ast-v8-to-istanbul";
import istanbul, { type CoverageMapData, type FileCoverage } from "istanbul-lib-coverage";
import { messageOf } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import type { Probed } from "./coverage-probe.entry.ts";

type SourceMap = NonNullable<Parameters<typeof convert>[0]["sourceMap"]>;

/** The counts of all the probes in `folder`, for each source file that `isWanted` as a part of its script. */
export async function readCoverage(folder: string, isWanted: (source: string, script: string) => boolean) {
  const total = istanbul.createCoverageMap();
  const warnings: string[] = [];
  for (const { url, hash, functions } of mergedScripts(folder)) {
    const path = fileURLToPath(url);
    try {
      const code = readFileSync(join(folder, hash), "utf8");
      const sourceMap = sourceMapOf(code, url);
      const sources = sourceMap?.sources.map((source) => fileURLToPath(source ?? url)) ?? [path];
      const wanted = (source: string) => isWanted(source, path);
      if (!sources.some(wanted)) continue;
      const counts = await convert({ code, sourceMap, ast: parseAny(code), coverage: { url, functions } });
      total.merge(
        Object.fromEntries(Object.entries(counts).filter(([source]) => wanted(source))) as CoverageMapData,
      );
    } catch (error) {
      if (isWanted(path, path)) warnings.push(`${path} is left out of the coverage: ${messageOf(error)}`);
    }
  }
  const files: FileCoverage[] = total
    .files()
    .sort()
    .map((path) => total.fileCoverageFor(path));
  return { files, warnings };
}

/** One file at a time, as each case may have left one. */
function mergedScripts(folder: string): Iterable<Probed> {
  const scripts = new Map<string, Probed>();
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".json"))) {
    for (const script of JSON.parse(readFileSync(join(folder, name), "utf8")) as Probed[]) {
      const key = `${script.hash} ${script.url}`;
      const known = scripts.get(key);
      scripts.set(key, known ? { ...known, ...mergeScriptCovs([known, script]) } : script);
    }
  }
  return scripts.values();
}

function parseAny(code: string) {
  try {
    return parse(code, { ecmaVersion: "latest", sourceType: "module" });
  } catch {
    return parse(code, { ecmaVersion: "latest", sourceType: "commonjs" });
  }
}

/** The map that the code names, or the one beside it, with its sources as whole URLs. */
function sourceMapOf(code: string, url: string): SourceMap | undefined {
  const named = [...code.matchAll(/^\/\/# sourceMappingURL=(\S+)\s*$/gm)].at(-1)?.[1];
  const inline = named && /^data:[^,]*;base64,(.*)$/.exec(named)?.[1];
  const home = new URL(inline ? url : (named ?? `${url}.map`), url);
  if (!inline && !(home.protocol === "file:" && isFile(fileURLToPath(home)))) return undefined;
  const map: SourceMap = JSON.parse(String(inline ? Buffer.from(inline, "base64") : readFileSync(home)));
  const root = map.sourceRoot?.replace(/[^/]$/, "$&/") ?? "";
  // A bundler may give a source a scheme of its own.
  const sources = map.sources.map(
    (source) => new URL(`${root}${source}`.replace(/^(?!file:)\w\w+:\/*/, ""), home),
  );
  const textOf = (source: URL) => (isFile(fileURLToPath(source)) ? readFileSync(source, "utf8") : "");
  const sourcesContent = sources.map((source, at) => map.sourcesContent?.[at] ?? textOf(source));
  return { ...map, sourceRoot: undefined, sources: sources.map(String), sourcesContent };
}
