import { extname, resolve } from "node:path";
import { type BuildFailure, build } from "esbuild";

/** A file and, if it is a script, all that it imports other than packages. */
export async function withImports(path: string, projectRoot: string): Promise<string[]> {
  if (!/^\.[cm]?[jt]s$/.test(extname(path))) return [path];
  const found = await build({
    entryPoints: [path],
    absWorkingDir: projectRoot,
    bundle: true,
    write: false,
    metafile: true,
    packages: "external",
    platform: "node",
    format: "esm",
    logLevel: "silent",
  }).then(
    ({ metafile }) => Object.keys(metafile.inputs),
    // The files that are broken are the ones to be edited next.
    ({ errors = [] }: Partial<BuildFailure>) => errors.flatMap(({ location }) => location?.file ?? []),
  );
  return [path, ...found.map((file) => resolve(projectRoot, file))];
}
