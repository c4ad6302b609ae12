// Under `matchMesh`, a .pvtu and its pieces are one mesh, so that it can be compared with one from other ranks.
import { isFile } from "../../support/files.ts";
import { checkUnpackedSize } from "../arrays/limits.ts";
import { bundleOf } from "../arrays/readers/vtk/parallel.ts";
import { ByteReader } from "../input/byte-reader.ts";
import { openInMemory } from "../input/open.ts";
import { endingOf } from "../trees/names.ts";
import type { CompareOptions, Source } from "../types.ts";
import { namesIn, pathNamed } from "./names-in.ts";

/** Any other source stays as it is. */
export function withPiecesJoined(source: Source, { matchMesh, format }: CompareOptions): Source {
  if (!matchMesh || (format ?? "vtk") !== "vtk" || !("path" in source)) return source;
  const { path, name = path } = source;
  if (!/^\.pvt[uprsi]$/.test(endingOf(name)) || !isFile(path)) return source;
  let size = 0;
  const files = [path, ...namesIn(path).map((piece) => pathNamed(path, piece))].map((file) => {
    const { input, fault } = openInMemory({ path: file }, file, false);
    try {
      if (fault) throw fault;
      size += input.size;
      checkUnpackedSize({ name }, size, "with its pieces, it");
      return ByteReader.of(file, input.slice(0, input.size));
    } finally {
      input.close();
    }
  });
  return { name, bytes: bundleOf(files) };
}
