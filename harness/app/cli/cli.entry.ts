#!/usr/bin/env node
import type * as Main from "./main.ts";

// An `import` of a built-in module would also load all that it offers lazily.
const modules = process.getBuiltinModule("node:module");
// Node 22.8 and later keep compiled code between runs, for what loads after this call.
(modules as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const { main }: typeof Main = modules.createRequire(import.meta.url)("#dist/cli-main.cjs");
process.exitCode = await main(process.argv.slice(2));
