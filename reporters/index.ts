import { closeSync, openSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { SidesReader } from "../harness/judge/sides.ts";
import type { Reporter } from "../harness/run/events.ts";
import { causeOf, InputError } from "../harness/support/errors.ts";
import { makeFolders } from "../harness/support/files.ts";
import { didYouMean } from "../harness/support/suggest.ts";
import { consoleReporter } from "./console.ts";
import type { ReportOutput } from "./output.ts";

type Factory = (output: ReportOutput, readSides?: SidesReader) => Reporter | Promise<Reporter>;

const REPORTERS: Record<string, Factory> = {
  console: consoleReporter,
  junit: async (output) => (await import("./junit.ts")).junitReporter(output),
  "junit-strict": async (output) => (await import("./junit.ts")).junitReporter(output, true),
  json: async (output) => (await import("./json.ts")).jsonReporter(output),
  tap: async (output) => (await import("./tap.ts")).tapReporter(output),
  github: async (output, readSides) => (await import("./github.ts")).githubReporter(output, readSides),
  markdown: async (output, readSides) =>
    (await import("./markdown/markdown.ts")).markdownReporter(output, readSides),
  html: async (output, readSides) => (await import("./html/html.ts")).htmlReporter(output, readSides),
};

export const REPORTER_NAMES = Object.keys(REPORTERS);

/**
 * One reporter for all of `NAME` and `NAME=FILE`. The console stays on when every one goes to a file, unless `quiet`.
 * `readSides` lets a report show more of a difference than its result holds.
 */
export async function openReporters(
  specs: string[],
  readSides?: SidesReader,
  quiet?: "quiet",
): Promise<Reporter> {
  const wanted = [...new Set(specs)].map(parseSpec);
  if (!quiet && wanted.every(({ file }) => file !== undefined)) wanted.unshift({ create: consoleReporter });
  const paths = wanted.flatMap(({ file }) => (file === undefined ? [] : resolve(file)));
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice) throw new InputError("two reporters cannot share one file", { file: twice });

  const reporters: Reporter[] = [];
  for (const { create, file } of wanted) {
    const open = (output: ReportOutput) => create(output, readSides);
    reporters.push(file === undefined ? await open(standardOutput()) : await toFile(open, file));
  }
  return async (event) => {
    for (const reporter of reporters) await reporter(event);
  };
}

/** The files that these reporters would write. */
export function reportFilesOf(specs: string[]): string[] {
  return specs.flatMap((spec) => /=(.+)$/s.exec(spec)?.[1] ?? []);
}

function parseSpec(spec: string): { create: Factory; file?: string } {
  const [, name = "", file] = /^([^=]*)(?:=(.*))?$/s.exec(spec) ?? [];
  const ofModule: Factory = async (output) => (await import("./module.ts")).moduleReporter(name, output);
  const isPath = /[\\/]|\.[cm]?[jt]s$/.test(name);
  const create = Object.hasOwn(REPORTERS, name) ? REPORTERS[name] : isPath && ofModule;
  if (!create) {
    const hint = didYouMean(name, REPORTER_NAMES) || `; there are ${REPORTER_NAMES.join(", ")}`;
    throw new InputError(`unknown reporter "${name}"${hint}`);
  }
  if (file === "") throw new InputError(`--reporter ${spec} needs a file name after "="`);
  return { create, file };
}

export function standardOutput(): ReportOutput {
  const { stdout, env } = process;
  const terminal = stdout.isTTY && env.TERM !== "dumb" ? stdout : undefined;
  const colour = env.FORCE_COLOR ? !/^(0|false)$/.test(env.FORCE_COLOR) : Boolean(terminal?.hasColors());
  return { write: (text) => stdout.write(text), terminal, colour };
}

/** The file is emptied at once: a bad path shows before the run, and no old report can pass for this run's. */
async function toFile(create: Factory, file: string): Promise<Reporter> {
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw new InputError(`cannot write the report: ${causeOf(error)}`, { file });
    }
  };
  const descriptor = attempt(() => {
    makeFolders(dirname(resolve(file)));
    return openSync(file, "w");
  });
  const reporter = await create({
    write: (text) => attempt(() => writeFileSync(descriptor, text)),
    colour: false,
  });
  return async (event) => {
    await reporter(event);
    if (event.type === "end") attempt(() => closeSync(descriptor));
  };
}
