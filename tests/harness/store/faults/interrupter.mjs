// Preloaded into the CLI: kills it outright, just before the KILL_AT-th change that it makes below KILL_BELOW.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { KILL_AT, KILL_BELOW } = process.env;
let left = Number(KILL_AT);

for (const name of ["renameSync", "rmSync", "fsyncSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    const counts =
      name === "fsyncSync" || args.some((it) => typeof it === "string" && it.includes(KILL_BELOW));
    if (counts && --left === 0) process.kill(process.pid, "SIGKILL");
    return real(...args);
  };
}
syncBuiltinESMExports();
