import picomatch from "picomatch";
import { readingsOf } from "./wildcard.ts";

/** Tests paths against either reading of a glob, or of any of several. Dot files count like any other. */
export function globMatcher(
  globs: string | string[],
  options: picomatch.PicomatchOptions = {},
): (path: string) => boolean {
  // Under a leading "!", a second reading would match what the first leaves out.
  const readings = [globs].flat().flatMap((glob) => (glob.startsWith("!") ? glob : readingsOf(glob)));
  const matches = picomatch(readings, { dot: true, ...options });
  return (path) => matches(path);
}
