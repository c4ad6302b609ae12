// What the name of a file says about it.

const SURE =
  /^(?:refs?|references?|gold(?:en)?|expected|expect|benchmarks?|baselines?|base|good|correct|verified|approved|answers?|ans|save|saved|std|ok)$/;
const LIKELY = /^(?:out|outputs?|logs?|results?|res|stdout|screen)$/;
/** Notes, pictures and a suite's own scripts often share a case's name. */
const PROSE =
  /(?:^|\/)(?:readme|license|copying|makefile|cmakelists)[^/]*$|\.(?:md|rst|html|pdf|tex|jpe?g|gif|bak|orig)$/i;

/** 2 for a path with a word such as `gold`, 1 for one such as `out`, and else 0. */
export function soundsLikeReference(path: string): number {
  const words = path
    .replace(/\{\w+\}/g, " ")
    .toLowerCase()
    .split(/[^a-z]+/);
  if (words.some((word) => SURE.test(word))) return 2;
  return words.some((word) => LIKELY.test(word)) ? 1 : 0;
}

/** An engine may read a file for being named after the input, as it does a mesh or a restart file. */
export function mayBeCompanion(template: string): boolean {
  return /^\{name\}\.[^/*]+$/.test(template) && soundsLikeReference(template) === 0;
}

export const isProse = (path: string): boolean => PROSE.test(path);

export const unpackedName = (path: string): string => path.replace(/\.gz$/, "");

/** Each stretch of a path's last `depth` parts that begins and ends at punctuation, the longest first. */
export function stretchesOf(path: string, depth: number): { text: string; start: number }[] {
  const from = path.length - path.split("/").slice(-depth).join("/").length;
  const words = [...path.matchAll(/[^./_=-]+/g)].filter(({ index }) => index >= from).slice(-24);
  return words
    .flatMap(({ index: start }, at) =>
      words.slice(at).map(({ 0: word, index }) => ({ text: path.slice(start, index + word.length), start })),
    )
    .sort((a, b) => b.text.length - a.text.length || b.start - a.start);
}
