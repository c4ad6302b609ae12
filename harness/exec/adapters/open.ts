import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Suite } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { commandAdapter, requireProgram } from "./command.ts";
import type { Adapter } from "./engine.ts";
import { moduleAdapter } from "./module.ts";

/** The adapter for a suite's engine. A missing engine is an input error. */
export function openAdapter(suite: Suite): Adapter {
  const { engine, places, settings, projectRoot: root } = suite;
  if (engine === "study") {
    return moduleAdapter(fileURLToPath(import.meta.resolve("#dist/study-engine.js")), "the study engine");
  }
  if ("command" in engine) {
    requireProgram(engine.command[0] ?? "", root, places.engine, settings.env?.PATH);
    return commandAdapter(engine.command);
  }
  const path = resolve(root, engine.module);
  if (!isFile(path)) throw new InputError(`the module "${engine.module}" does not exist`, places.engine);
  return moduleAdapter(path, relativePath(root, path));
}

/** The suite with another build in its engine's place. */
export function withProgram(suite: Suite, program: string | undefined): Suite {
  if (program === undefined) return suite;
  const places = { ...suite.places, engine: { file: "the other build" } };
  return { ...suite, places, engine: otherBuildOf(suite.engine, program) };
}

function otherBuildOf(engine: Suite["engine"], program: string): Suite["engine"] {
  // Another build of the study engine is another basecheck.
  if (engine === "study") return { command: [program, "study", "{input}"] };
  return "module" in engine
    ? { ...engine, module: program }
    : { ...engine, command: engine.command.with(0, program) };
}
