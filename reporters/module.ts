import { resolve } from "node:path";
import type { Reporter } from "../harness/run/events.ts";
import { InputError, messageOf } from "../harness/support/errors.ts";
import { isFile } from "../harness/support/files.ts";
import { importModule, lineOfError } from "../harness/support/import-module.ts";
import type { ReportOutput } from "./output.ts";

/** The default export of a reporter module. */
export type ReporterFactory = (
  output: Pick<ReportOutput, "write" | "colour">,
) => Reporter | Promise<Reporter>;

/** A user's reporter. What it throws ends the run with one message that names its line. */
export async function moduleReporter(file: string, output: ReportOutput): Promise<Reporter> {
  const path = resolve(file);
  if (!isFile(path)) throw new InputError("there is no such reporter module", { file });
  const guarded = async <Result>(action: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await action();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`the reporter failed: ${messageOf(error)}`, {
        file,
        line: lineOfError(error, path),
      });
    }
  };
  const { default: create } = await guarded(() => importModule(path));
  const reporter: unknown = typeof create === "function" && (await guarded(() => create(output)));
  if (typeof reporter !== "function") {
    throw new InputError("its default export must be a function (output) => (event) => { ... }", { file });
  }
  // A copy, so that no reporter can change a verdict.
  return (event) => guarded(() => reporter(structuredClone(event)));
}
