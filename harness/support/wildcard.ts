export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Matches a whole name in any letter case. `*` stands for any text, and `\*` for a star. */
export function wildcard(pattern: string): RegExp {
  const source = pattern.replace(/\\?./gs, (piece) => (piece === "*" ? ".*" : escapeRegex(piece.slice(-1))));
  return new RegExp(`^${source}$`, "is");
}

/** A glob, and the same with its brackets and parentheses standing for themselves, as in `mesh (fine)/*.csv`. */
export function readingsOf(written: string): string[] {
  const glob = withSlashes(written);
  const literal = glob.replace(/\\.|[[\]()]/g, (mark) => (mark.length > 1 ? mark : `\\${mark}`));
  return literal === glob ? [glob] : [glob, literal];
}

/** On Windows, a backslash in a user's path or glob is a separator, unless it escapes a mark that names can hold. */
function withSlashes(glob: string): string {
  return process.platform === "win32" ? glob.replace(/\\(?![()[\]{}!])/g, "/") : glob;
}
