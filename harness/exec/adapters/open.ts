import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Project, Suite } from "../../project/config/project.ts";
import { InputError } from "../../support/errors.ts";
import { isFile, relativePath } from "../../support/files.ts";
import { commandAdapter, requireProgram } from "./command.ts";
import type { Adapter } from "./engine.ts";
import { moduleAdapter } from "./module.ts";

/** The adapter for a suite's engine. A missing engine is an input error. */
export function openAdapter(suite: Suite, project: Project): Adapter {
  const { root } = project;
  const { engine, placeOf, settings, dialect } = suite;
  if (dialect) return dialect.openAdapter(suite, project);
  if (engine === "study") {
    return moduleAdapter(fileURLToPath(import.meta.resolve("#dist/study-engine.js")), "the study engine");
  }
  if ("command" in engine) {
    requireProgram(engine.command[0] ?? "", root, placeOf("engine"), settings.env?.PATH);
    return commandAdapter(engine.command);
  }
  const path = resolve(root, engine.module);
  if (!isFile(path)) throw new InputError(`the module "${engine.module}" does not exist`, placeOf("engine"));
  return moduleAdapter(path, relativePath(root, path));
}

/** The suite with another build in its engine's place. Another build of the study engine is another basecheck. */
export function withProgram(suite: Suite, program: string | undefined): Suite {
  if (program === undefined) return suite;
  const { engine } = suite;
  const placeOf = () => ({ file: "the other build" });
  if (engine !== "study" && "module" in engine)
    return { ...suite, placeOf, engine: { ...engine, module: program } };
  if (engine !== "study")
    return { ...suite, placeOf, engine: { ...engine, command: engine.command.with(0, program) } };
  return {
    ...suite,
    placeOf,
    engine: { command: [program, "study", "{input}"] },
  };
}
