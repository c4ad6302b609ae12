import { realpathSync } from "node:fs";
import { isFile } from "../../support/files.ts";
import { isLink } from "../../support/links.ts";
import { Uncacheable } from "./ingredients.ts";

const SCRIPT = /\.[cm]?[jt]s$/;

/** What JavaScript and TypeScript files import, other than packages. Each is read once in a run. */
export class ScriptImports {
  readonly #root: string;
  readonly #known = new Map<string, Promise<string[]>>();

  constructor(projectRoot: string) {
    this.#root = projectRoot;
  }

  /** The paths that are no scripts give nothing. */
  async of(paths: string[]): Promise<string[]> {
    const found: string[] = [];
    for (const path of paths) {
      const imports = this.#known.get(path) ?? this.#read(path);
      this.#known.set(path, imports);
      found.push(...(await imports));
    }
    return found;
  }

  async #read(path: string): Promise<string[]> {
    if (!SCRIPT.test(path) && !isLink(path)) return [];
    if (!isFile(path)) return [];
    const real = realpathSync(path);
    // A link into a package is an installed command, such as `npx`.
    if (!SCRIPT.test(real) || (real !== path && /[\\/]node_modules[\\/]/.test(real))) return [];
    const { scanImports } = await import("../../support/imported-files.ts");
    const { files, fault } = await scanImports(real, this.#root);
    if (fault) throw new Uncacheable(`what ${path} imports cannot be told: ${fault}`);
    return files;
  }
}
