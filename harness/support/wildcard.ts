export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Matches a whole name in any letter case. `*` stands for any text, and `\*` for a star. */
export function wildcard(pattern: string): RegExp {
  const source = pattern.replace(/\\?./gs, (piece) => (piece === "*" ? ".*" : escapeRegex(piece.slice(-1))));
  return new RegExp(`^${source}$`, "is");
}
