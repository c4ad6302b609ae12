import picomatch from "picomatch";
import { readingsOf } from "./wildcard.ts";

/** Tests paths against either reading of a glob. Dot files count like any other. */
export function globMatcher(
  glob: string,
  options: picomatch.PicomatchOptions = {},
): (path: string) => boolean {
  // Under a leading "!", a second reading would match what the first leaves out.
  const matches = picomatch(glob.startsWith("!") ? glob : readingsOf(glob), { dot: true, ...options });
  return (path) => matches(path);
}
