// Loaded before the command line in tests, so that each part of it is compiled once and not at every start.
// It stands in for the compile cache of Node 22.8. Users of Node 20 go without: V8 crashes on a damaged cache.
const { existsSync, readFileSync, renameSync, statSync, writeFileSync } = require("node:fs");
const Module = require("node:module");
const paths = require("node:path");
const { Script } = require("node:vm");

const FOLDER = process.env.BASECHECK_TEST_COMPILE_CACHE;
const DIST = paths.join(__dirname, "../../dist");

if (FOLDER && !Module.enableCompileCache) {
  const loadPlainly = require.extensions[".js"];
  require.extensions[".js"] = (module, path) =>
    paths.dirname(path) === DIST && path.endsWith(".cjs") ? load(module, path) : loadPlainly(module, path);
}

function load(module, path) {
  // Code from a cache cannot call `import()` itself.
  const text = readFileSync(path, "utf8").replace(/(?<![.\w$])import\((?!\))/g, "$mport(");
  const source = `(function (exports, require, module, __filename, __dirname, $mport) {${text}\n})`;
  const cache = paths.join(FOLDER, `${paths.basename(path)}-${statSync(path).mtimeMs}`);
  const script = existsSync(cache)
    ? new Script(source, { filename: path, cachedData: readFileSync(cache) })
    : compileInto(cache, source, path);
  const { exports } = module;
  const importer = (specifier) => import(specifier);
  script.runInThisContext().call(exports, exports, Module.createRequire(path), module, path, DIST, importer);
}

function compileInto(cache, source, filename) {
  // V8 would otherwise leave each function until its first call.
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  setFlagsFromString("--lazy");
  writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
  renameSync(`${cache}.${process.pid}`, cache);
  return script;
}
