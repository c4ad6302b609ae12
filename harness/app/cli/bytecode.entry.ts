// The build runs this. V8 compiles a function when it is first called, so the usual commands run before the bytecode is taken.
import { writeFileSync } from "node:fs";
import { folderAt, withTempFolder } from "../../support/scratch.ts";
import { BYTECODE, loadCli } from "./load.ts";

const { main, script } = loadCli();
await withTempFolder(async (tempPath) => {
  process.chdir(folderAt(tempPath()));
  const engine = { command: [process.execPath, "-p", "process.uptime()"] };
  writeFileSync("basecheck.config.json", JSON.stringify({ suites: [{ name: "a", root: ".", engine }] }));
  writeFileSync("a.in", "#@ tags=a rel=1\n");
  for (const args of [["list"], ["run", "--update"], ["run", "a"], ["diff", "a.in", "a.in"]]) {
    if ((await main(args)) !== 0) throw new Error(`basecheck ${args.join(" ")} failed`);
  }
  process.chdir(import.meta.dirname);
});
writeFileSync(BYTECODE, script.createCachedData());
