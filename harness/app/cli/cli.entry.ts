#!/usr/bin/env node
import type * as Main from "./main.ts";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (!(major === 20 ? minor >= 19 : major > 22 || (major === 22 && minor >= 12))) {
  console.error(
    `basecheck needs Node 20.19, or 22.12 or newer, and this is ${process.version}. Its archive brings its own.`,
  );
  process.exit(2);
}

// An `import` of a built-in module would also load all that it offers lazily.
const modules = process.getBuiltinModule("node:module");
// Node 22.8 and later keep compiled code between runs, for what loads after this call.
(modules as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const { main }: typeof Main = modules.createRequire(import.meta.url)("#dist/cli-main.cjs");
process.exitCode = await main(process.argv.slice(2));
