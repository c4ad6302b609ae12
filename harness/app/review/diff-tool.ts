// Hands the two sides of an output to a program of the user's.

import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Source } from "../../compare/index.ts";
import { contentOf } from "../../judge/compare-output.ts";
import type { Sides } from "../../judge/sides.ts";
import { chunksOf } from "../../support/content.ts";
import { causeOf, InputError } from "../../support/errors.ts";
import { fileNameFor } from "../../support/file-name.ts";
import { remove } from "../../support/files.ts";
import { fill } from "../../support/placeholders.ts";

export class DiffTool {
  /** The copies last until the review ends, as a tool with a window may return before it has read them. */
  readonly #folders: string[] = [];

  /** `{base}` and `{tst}` in the command stand for the files, which otherwise follow it. Git's tool when unset. */
  constructor(private readonly command?: string[]) {}

  /** The tool gets read-only copies: a baseline may be a part of a file, and no edit there would count. */
  async open(id: string, { base, tst, output }: Sides): Promise<void> {
    const folder = mkdtempSync(join(tmpdir(), "basecheck-review-"));
    this.#folders.push(folder);
    const copy = async (source: Source | undefined, ending: string) => {
      const path = join(folder, `${fileNameFor(`${basename(id)}.${basename(output.name)}`)}.${ending}`);
      await writeFile(path, source ? chunksOf(contentOf(source)) : "", { mode: 0o444 });
      return path;
    };
    const files = { base: await copy(base, "base"), tst: await copy(tst, "tst") };
    const words = this.command ?? gitCommand();
    const placed = words.some((word) => /\{(base|tst)\}/.test(word)) ? words : [...words, "{base}", "{tst}"];
    const [program = "", ...args] = placed.map((word) => fill(word, files));

    // Ctrl-C in the tool reaches us too, and is meant only for the tool.
    const ignore = () => {};
    process.on("SIGINT", ignore);
    const { error } = spawnSync(program, args, { stdio: "inherit" });
    setTimeout(() => process.off("SIGINT", ignore), 100).unref();
    if (error)
      throw new InputError(`cannot start ${program}: ${causeOf(error)}; name a diff tool with --tool`);
  }

  close(): void {
    for (const folder of this.#folders.splice(0)) remove(folder);
  }
}

function gitCommand(): string[] {
  const hasTool = spawnSync("git", ["config", "diff.tool"]).status === 0;
  return ["git", ...(hasTool ? ["difftool", "--no-prompt"] : ["diff"]), "--no-index", "--"];
}
