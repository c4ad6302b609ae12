import type { Entry } from "../../input/entry.ts";
import { driversOf } from "../interface.ts";
import type { EvaluationParameters } from "../protocol/parameters.ts";
import { type Command, commandFault, type FileNames } from "./command.ts";

/** A filter or driver in its place in an evaluation. */
export interface DriverStep {
  readonly command: Command;
  readonly components: EvaluationParameters["components"];
  /** What it adds to the evaluation's file names: each of several drivers has its number. */
  readonly suffixes: FileNames;
}

/** The programs that make up each evaluation. */
export interface DriverPlan {
  /** Input filter, drivers, output filter. The steps of one stage may run at once. */
  readonly stages: readonly (readonly DriverStep[])[];
  /** The steps for which a parameters file is written. */
  readonly parameterReaders: readonly DriverStep[];
  /** The steps whose results are added up. */
  readonly resultWriters: readonly DriverStep[];
  /** The different endings that the steps give to each file. */
  readonly suffixes: Record<keyof FileNames, readonly string[]>;
}

export function readDriverPlan(entry: Entry, block: Entry): DriverPlan {
  const commandOf = (source: Entry, index = 0): Command => {
    const text = source.strings[index] ?? "";
    const command = { text, shell: entry.name === "system", verbatim: entry.has("verbatim") };
    const fault = commandFault(command);
    if (fault) throw source.error(`cannot run "${text}": ${fault}`, index);
    return command;
  };
  const listed = driversOf(block);
  const several = listed.length > 1;
  const ownParameters = several && block.has("analysis_components");
  const drivers = listed.map(({ name, components }, i): DriverStep => {
    const number = several ? `.${i + 1}` : "";
    return {
      command: commandOf(block.get("analysis_drivers"), i),
      // Dakota leaves the driver's name out of a file that an input filter shares.
      components: components.map((text) => [!several && block.has("input_filter") ? "" : name, text]),
      suffixes: { parameters: ownParameters ? number : "", results: number },
    };
  });
  const filter = (name: string): DriverStep[] => {
    const source = block.find(name);
    if (!source) return [];
    if (block.has("batch")) throw source.error(`"${name}" cannot be used with "batch"`);
    const components = listed
      .flatMap((driver) => driver.components)
      .map((text) => [source.string, text] as const);
    return [{ command: commandOf(source), components, suffixes: { parameters: "", results: "" } }];
  };
  if (several && block.has("batch")) {
    throw block
      .get("analysis_drivers")
      .error(`"batch" allows only one driver, but there are ${listed.length}`, 1);
  }
  const [before, after] = [filter("input_filter"), filter("output_filter")];
  const suffixesOf = (file: keyof FileNames) => [
    ...new Set([...before, ...drivers, ...after].map(({ suffixes }) => suffixes[file])),
  ];
  return {
    suffixes: { parameters: suffixesOf("parameters"), results: suffixesOf("results") },
    stages: [before, drivers, after].filter((stage) => stage.length > 0),
    parameterReaders: ownParameters ? [...before, ...drivers] : drivers.slice(0, 1),
    resultWriters: after.length > 0 ? after : drivers,
  };
}
