// `diff --convert`: both sides go through a command, and what it prints is compared.

import { createReadStream, renameSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type CompareOptions, type Comparison, compareSeries, type Source } from "../../compare/index.ts";
import { contentOf } from "../../judge/compare-output.ts";
import { runConverter } from "../../judge/extract/prepare.ts";
import { type Content, chunksOf, hashOf } from "../../support/content.ts";
import { CaseError, causeOf, InputError } from "../../support/errors.ts";
import { splitCommand } from "../../support/shell-words.ts";
import { folderAt, withTempFolder } from "../../support/temp-folder.ts";

/** Whoever types the command can stop it, so only a timer's range limits it. */
const UNLIMITED = { env: {}, timeout: 2_000_000, maxOutput: Number.POSITIVE_INFINITY };

/** A stand-in for `compareSeries`. The command runs in the current folder, so that relative paths in it hold. */
export function converting(commandLine: string) {
  const words = splitCommand(commandLine);
  if (words.length === 0) throw new InputError('--convert needs a command, such as "sqlite3 {file} .dump"');
  const command = words.some((word) => word.includes("{file}")) ? words : [...words, "{file}"];

  return (base: Source, tst: Source, options: CompareOptions): Promise<Comparison> =>
    withTempFolder(async (tempPath) => {
      // Converters print the file's name, so both sides take their turn at one path.
      const isPacked = [base, tst].every((side) => nameOf(side).endsWith(".gz"));
      const name = basename(nameOf("path" in tst ? tst : base));
      const file = join(folderAt(tempPath()), isPacked ? name : name.replace(/(?<=.)\.gz$/, ""));
      // The sides may be pipes, which can be read only once.
      const take = async (side: Source): Promise<Content & { path: string }> => {
        const path = tempPath();
        const isRaw = "path" in side && (isPacked || !side.path.endsWith(".gz"));
        try {
          await writeFile(path, isRaw ? createReadStream(side.path) : chunksOf(contentOf(side)));
        } catch (error) {
          throw new InputError(`cannot read it: ${causeOf(error)}`, { file: nameOf(side) });
        }
        return { path };
      };
      const convert = async (side: Source, copy: { path: string }): Promise<Source> => {
        renameSync(copy.path, file);
        const job = { command, params: { file }, settings: UNLIMITED, workdir: process.cwd(), tempPath };
        try {
          return { ...(await runConverter(nameOf(side), job)), name: nameOf(side) };
        } catch (error) {
          throw error instanceof CaseError ? new InputError(error.message) : error;
        }
      };
      const [a, b] = [await take(base), await take(tst)];
      if ((await hashOf(a)) !== (await hashOf(b)))
        return compareSeries(await convert(base, a), await convert(tst, b), options);
      const unread = await compareSeries(
        { ...a, name: nameOf(base) },
        { ...b, name: nameOf(tst) },
        { format: "binary" },
      );
      // No rule was tried, so none may be called unused.
      return { ...unread, usedRules: [...(options.rules ?? []).keys()] };
    });
}

const nameOf = (source: Source): string => source.name ?? ("path" in source ? source.path : "");
