import picomatch from "picomatch";

/**
 * Tests paths against a user's glob. Dot files count like any other, and brackets, braces and parentheses may also
 * stand for themselves, as in `mesh (fine)/*.csv`.
 */
export function globMatcher(
  glob: string,
  options: picomatch.PicomatchOptions = {},
): (path: string) => boolean {
  // Under a leading "!", a second reading would match what the first leaves out.
  const literal = glob.startsWith("!")
    ? glob
    : glob.replace(/\\.|[[\]{}()]/g, (mark) => (mark.length > 1 ? mark : `\\${mark}`));
  const matches = picomatch([...new Set([glob, literal])], { dot: true, ...options });
  return (path) => matches(path);
}
