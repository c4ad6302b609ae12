import { basename, extname, posix } from "node:path";
import picomatch from "picomatch";
import { fill } from "../support/placeholders.ts";
import type { Case } from "./case.ts";
import { type OutputSettings, outputsOf } from "./config/settings.ts";

export const isStream = (name: string): name is "stdout" | "stderr" => name === "stdout" || name === "stderr";

/** The case's outputs, with the placeholders in their names filled, and with what they inherit from the case. */
export function declaredOutputs(testCase: Case): OutputSettings[] {
  const { baseline, rawBaseline } = testCase.settings;
  return outputsOf(testCase.settings).map((output) => {
    const name = fillName(output.name, testCase);
    const normal = posix.normalize(name).replace(/(?<=.)\/$/, "");
    return { baseline, rawBaseline, ...output, name: isStream(normal) ? name : normal };
  });
}

/** The settings of an output that was produced: by its own name, or else by the last folder or glob that covers it. */
export function declarationOf(name: string, testCase: Case): OutputSettings | undefined {
  const declared = declaredOutputs(testCase);
  const covers = ({ name: pattern }: OutputSettings) =>
    pattern === "." || name.startsWith(`${pattern}/`) || picomatch.isMatch(name, pattern);
  return (
    declared.findLast((output) => output.name === name) ??
    (isStream(name) ? undefined : declared.findLast(covers))
  );
}

/** Whether the baseline holds the output as the engine gave it, so that both sides are converted and filtered. */
export function keepsRaw(output: OutputSettings | undefined): boolean {
  return Boolean(output?.rawBaseline || output?.convert);
}

export function fillName(name: string, { id, params, scenario: { path } }: Case): string {
  return fill(name, { ...params, id, input: basename(path), name: basename(path, extname(path)) });
}
