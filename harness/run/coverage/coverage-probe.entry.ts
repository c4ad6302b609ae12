// Loaded first into every Node process under --coverage. At the end it writes what ran, with the code as V8 saw
// it, so that the counts fit whichever loader compiled it.

import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { type Profiler, Session } from "node:inspector";
import { join } from "node:path";
import { replaceFile } from "../../support/replace-file.ts";

/** One script's counts. Its code is in the file `hash` beside them. */
export interface Probed extends Profiler.ScriptCoverage {
  hash: string;
}

const folder = process.env.BASECHECK_COVERAGE;
const ownBundle = new URL(".", import.meta.url).href;

function write(name: string, text: string): void {
  replaceFile(join(folder ?? "", name), text, { tempPath: join(folder ?? "", `${randomUUID()}.tmp`) });
}

function isWanted({ url }: Profiler.ScriptCoverage): boolean {
  return url.startsWith(ownBundle) || (url.startsWith("file:") && !url.includes("/node_modules/"));
}

// A session in the same thread answers at once, which is all that an exit handler can wait for.
function finish(session: Session): void {
  const scripts: Probed[] = [];
  session.post("Profiler.takePreciseCoverage", (_, taken) => {
    scripts.push(...taken.result.filter(isWanted).map((script) => ({ ...script, hash: "" })));
  });
  session.post("Debugger.enable");
  for (const script of scripts) {
    session.post("Debugger.getScriptSource", { scriptId: script.scriptId }, (error, source) => {
      if (error) return;
      script.hash = createHash("sha256").update(source.scriptSource).digest("hex");
      if (!existsSync(join(folder ?? "", script.hash))) write(script.hash, source.scriptSource);
    });
  }
  write(`${randomUUID()}.json`, JSON.stringify(scripts.filter(({ hash }) => hash)));
  session.disconnect();
}

if (folder) {
  const session = new Session();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  // A program that outlives the run finds the folder gone.
  process.on("exit", () => existsSync(folder) && finish(session));
}
