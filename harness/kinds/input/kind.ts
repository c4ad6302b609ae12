import { baseFileName } from "../../project/baseline-name.ts";
import { fingerprintOfFiles } from "../../project/fingerprint.ts";
import type { Kind } from "../../project/kind.ts";
import { forEachListing } from "../../project/listed-cases.ts";
import { casesOfInputFile } from "./cases.ts";

/** An input file for the engine, with its settings in `#@` lines. */
export const inputKind: Kind = {
  traits: { takesHeader: true },
  declare: async (files, warn) =>
    files.map((file) => forEachListing(file, (nearest) => casesOfInputFile(file, nearest, warn))),
  printedBy: async (command, suite) => (await import("./printed-cases.ts")).printedBy(command, suite),
  fingerprint: fingerprintOfFiles,
  baselines: { nameOf: baseFileName, glob: "**/*.base" },
};
