import { closeSync, openSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { StudyContext } from "../context.ts";
import { reasonOf, StudyRunError } from "../errors.ts";
import type { Entry } from "../input/entry.ts";

/** Starts a file that stays open until the study ends. `entry` is the keyword that asks for it. */
export function openOutput(name: string, entry: Entry, study: StudyContext): (text: string) => void {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new StudyRunError(`cannot write "${name}": ${reasonOf(cause)}`, entry.place, { cause });
    }
  };
  const file = attempt(() => openSync(resolve(study.cwd, name), "w"));
  let open = true;
  study.onClose(() => {
    open = false;
    closeSync(file);
  });
  // After a failure, running evaluations may still write. By then the closed descriptor could be another file's.
  return (text) => open && attempt(() => writeFileSync(file, text));
}
