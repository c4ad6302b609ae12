// The parsers are loaded on demand and at once, as `compareSync` cannot wait. scripts/build.js bundles each apart.
import { createRequire } from "node:module";

const load = (name: string) => createRequire(import.meta.url)(`#dist/lib-${name}.cjs`);

export const saxLibrary = (): typeof import("sax") => load("sax");
export const yamlLibrary = (): typeof import("yaml") => load("yaml");
