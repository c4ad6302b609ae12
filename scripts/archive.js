// Packs basecheck with the Node that runs this script, for machines that have no Node, npm or network.

import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";

const WINDOWS = process.platform === "win32";
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const [given, extra] = process.argv.slice(2);
if (!given || extra) refuse("usage: npm run archive -- FOLDER");
// npm runs scripts at the top of the package, and the user's path starts where the user is.
const target = resolve(process.env.INIT_CWD ?? ".", given);
const node = realpathSync(process.execPath);
if (
  Object.entries(process.config.variables).some(
    ([key, value]) => key.startsWith("node_shared") && value === true,
  )
)
  refuse(`${node} needs shared libraries that other machines may lack; run this with Node's official build`);
const licence = ["LICENSE", "../LICENSE", "../share/doc/nodejs/LICENSE", "../share/doc/node/LICENSE"]
  .map((path) => join(dirname(node), path))
  .find((path) => existsSync(path) && readFileSync(path, "utf8").includes("Node.js is licensed"));
if (!licence) refuse(`Node's LICENSE is not beside ${node}; run this with Node's official build`);

const manifest = manifestOf(".");
const name = `basecheck-${manifest.version}-${process.platform}-${process.arch}`;
const stage = mkdtempSync(join(tmpdir(), "basecheck-archive-"));
try {
  const isShipped = (path) =>
    !["build", "debug", ".basecheck"].includes(basename(path)) || path.startsWith("node_modules");
  const copy = (from, to = from) =>
    cpSync(from, join(stage, name, to), { recursive: true, dereference: true, filter: isShipped });
  for (const path of ["package.json", "README.md", ...manifest.files, ...dependenciesOf(".", new Set())])
    copy(path);
  const launcher = WINDOWS ? "basecheck.cmd" : "basecheck";
  copy(`scripts/launchers/${launcher}`, `bin/${launcher}`);
  chmodSync(join(stage, name, "bin", launcher), 0o755);
  copy(node, `runtime/${WINDOWS ? "node.exe" : "node"}`);
  copy(licence, "runtime/LICENSE");

  mkdirSync(target, { recursive: true });
  // GNU tar takes a path with a drive letter for a remote one, so the archive gets a bare name.
  execFileSync("tar", ["-czf", `${name}.tar.gz`, "-C", stage, name], { cwd: target, stdio: "inherit" });
  console.log(join(target, `${name}.tar.gz`));
} finally {
  rmSync(stage, { recursive: true, force: true });
}

/** The folders of the packages that one needs at run time, at any depth. Those of other platforms are not installed. */
function dependenciesOf(folder, found) {
  const { dependencies, optionalDependencies } = manifestOf(folder);
  for (const dependency of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const path = [folder, "."].map((above) => join(above, "node_modules", dependency)).find(existsSync);
    if (!path && (folder === "." || dependencies?.[dependency]))
      throw new Error(`${dependency} is not installed; run "npm ci"`);
    if (path && !found.has(path)) dependenciesOf(path, found.add(path));
  }
  return found;
}
