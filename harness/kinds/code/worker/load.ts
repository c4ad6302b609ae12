// Loads scenario files, and keeps what they declare.

import { readFileSync, realpathSync } from "node:fs";
import { enableModuleHooks, importModule } from "../../../support/import-module.ts";
import { decodeText } from "../../../support/text.ts";
import { type Declaration, REGISTRY, type Registry } from "../api/registry.ts";
import { CODE_FILE } from "../files.ts";
import type { Collected, Fault } from "../protocol.ts";
import { addMatchers } from "./expect.ts";
import { refuseLateScenario, watchLoading } from "./late-scenarios.ts";
import { callers, faultOfThrown } from "./places.ts";

const DEEPEST_DECLARATION = 50;

export type Loaded = Declaration & { line: number };

/** By the real path of their file, which is what stack traces give. */
const declared = new Map<string, Loaded[]>();
const loaded = new Map<string, Loaded[]>();
/** The real paths of the files that have loaded. */
const listed = new Set<string>();
let loading: string | undefined;

const registry: Registry = {
  addMatchers,
  addScenario(declaration) {
    if (loading === undefined) return refuseLateScenario();
    // One scenario file may import another, and then each keeps its own.
    const places = callers(DEEPEST_DECLARATION);
    const file = places.findLast((place) => place.file === loading || CODE_FILE.test(place.file))?.file;
    // A module runs once in a worker, so its scenarios would go to whichever file came first.
    if (file === undefined)
      throw new Error("scenario() must be called from a scenario file, or a function that one calls");
    if (listed.has(file)) return refuseLateScenario();
    const line = places.find((place) => place.file === file)?.line() ?? 1;
    if (!declared.has(file)) declared.set(file, []);
    declared.get(file)?.push({ ...declaration, line });
  },
};

export async function loadScenarios(path: string): Promise<Loaded[]> {
  const known = loaded.get(path);
  if (known) return known;
  Reflect.set(globalThis, REGISTRY, registry);
  await enableModuleHooks();
  const real = realpathSync(path);
  loading = real;
  try {
    await importModule(real);
  } finally {
    loading = undefined;
  }
  listed.add(real);
  loaded.set(path, declared.get(real) ?? []);
  return declared.get(real) ?? [];
}

export async function collect(path: string): Promise<Collected> {
  try {
    const { late, leftWork } = await watchLoading(() => loadScenarios(path));
    if (late) return { broken: late };
    return { scenarios: (await loadScenarios(path)).map(({ body, ...facts }) => facts), leftWork };
  } catch (error) {
    return { broken: await loadFault(error, path) };
  }
}

async function loadFault(error: unknown, path: string): Promise<Fault> {
  const fault = faultOfThrown(error);
  const [, file, line, message] = /^(.+):(\d+):\d+: ERROR: (.*)/.exec(fault.details?.[0] ?? "") ?? [];
  if (file && message) return { message, place: { file, line: Number(line) } };
  if (fault.place || !(error instanceof Error)) return fault;
  // Node does not say on which line an import failed, nor where JavaScript breaks off.
  const source = decodeText(readFileSync(path));
  const name = /'(?:[^']*[\\/])?([^'\\/]+)'/.exec(error.message)?.[1];
  const importing = source
    .split("\n")
    .findIndex((text) => name && /from|import|require/.test(text) && text.includes(name));
  const at = importing >= 0 ? importing + 1 : await lineOfBadSyntax(source);
  return at === undefined ? fault : { ...fault, place: { file: path, line: at } };
}

async function lineOfBadSyntax(source: string): Promise<number | undefined> {
  const { transform } = await import("esbuild");
  return transform(source, { loader: "ts" }).then(
    () => undefined,
    (failure: import("esbuild").TransformFailure) => failure.errors[0]?.location?.line,
  );
}
