// Writes h5wasm's build of the HDF5 library to dist/, in a form that starts at once and without awaiting anything.
// As published, it decodes its WebAssembly from 4 MB of script at each start, and `compareSync` could not wait for it.

import { readFileSync, writeFileSync } from "node:fs";

const SOURCE = "node_modules/h5wasm/dist/esm/hdf5_util.js";

/** Its licence asks for this. */
const NOTICE = `// From h5wasm, by the National Institute of Standards and Technology; see THIRD-PARTY-NOTICES.txt.
// Changed for basecheck in 2026: it starts synchronously, and is given its WebAssembly.
`;

/** Given `instantiateWasm`, the script has done its work by the time that it first awaits. */
const EDITS = [
  ["async function Module(", "function Module("],
  ["wasmExports=await (createWasm());", "createWasm();"],
  ["import.meta.url", '""'],
  ["export default Module;", "module.exports=Module;"],
];

export async function writeHdf5Library() {
  const source = readFileSync(SOURCE, "utf8");
  const start = indexOfOnly(source, "function findWasmBinary(){");
  const end = indexOfOnly(source, "function getBinarySync(");
  const decoder = /function binaryDecode\(bin\)\{.*?return o\}/.exec(source)?.[0];
  const binary = `${decoder};${source.slice(start, end)};export default findWasmBinary()`;
  const wasm = await import(`data:text/javascript;base64,${Buffer.from(binary).toString("base64")}`);
  writeFileSync("dist/hdf5.wasm", wasm.default);

  let script = source.slice(0, start) + source.slice(end);
  for (const [before, after] of EDITS) {
    const at = indexOfOnly(script, before);
    script = script.slice(0, at) + after + script.slice(at + before.length);
  }
  writeFileSync("dist/hdf5.cjs", `${NOTICE}"use strict";${script}`);
  return SOURCE;
}

function indexOfOnly(text, part) {
  const at = text.indexOf(part);
  if (at < 0 || text.includes(part, at + 1)) throw new Error(`${SOURCE} has changed: expected one "${part}"`);
  return at;
}
