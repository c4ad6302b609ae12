import { extname, resolve } from "node:path";
import { type BuildFailure, build } from "esbuild";

/** A file and, if it is a script, all that it imports other than packages. */
export async function withImports(path: string, projectRoot: string): Promise<string[]> {
  if (!/^\.[cm]?[jt]s$/.test(extname(path))) return [path];
  return (await scanImports(path, projectRoot)).files;
}

/** The same for a script. With a `fault`, the list is not whole. */
export async function scanImports(
  path: string,
  projectRoot: string,
): Promise<{ files: string[]; fault?: string }> {
  let fault: string | undefined;
  const found = await build({
    entryPoints: [path],
    absWorkingDir: projectRoot,
    bundle: true,
    write: false,
    metafile: true,
    packages: "external",
    platform: "node",
    format: "esm",
    loader: { ".node": "empty", ".wasm": "empty" },
    logLevel: "silent",
  }).then(
    ({ metafile }) => Object.keys(metafile.inputs),
    // The files that are broken are the ones to be edited next.
    ({ errors = [] }: Partial<BuildFailure>) => {
      fault = errors[0]?.text ?? "it cannot be read";
      return errors.flatMap(({ location }) => location?.file ?? []);
    },
  );
  return { files: [path, ...found.map((file) => resolve(projectRoot, file))], fault };
}
