// What counts as the folders of an absolute path.
import type { Span } from "../../compare/index.ts";

/** Punctuation ends a path, so that the numbers of a list after it are not taken for folders. */
const NAME = String.raw`(?:[^\s/\\"',;|()[\]{}:]|:(?=/)|(?<=\d):(?=\d))+`;
const FOLDERS = new RegExp(
  String.raw`(?<![^\s"'=(,])(?:/(?:${NAME}/)+|[A-Za-z]:\\{1,2}(?:${NAME}\\{1,2})*)`,
  "g",
);
/** The first folder of a real path is a name, and neither a number nor a setting. */
const NO_ROOT = /^\/(?:[-+.]*\d(?!\d*[a-z]{4})|[-+]?(?:nan|inf(?:inity)?)\/|[^/]*=|[^\p{L}/]*\/)/iu;
const UNIT = /^\/(?:[nuµmck]?m|[nuµm]?s|k?g|mol|K|sr|k?eV|atom|step|day|yr)\^?\d?\//;
const ENDS_IN_NUMBER = /[/=][-+]?[\d.]+(?:e[-+]?\d+)?\/$/i;
const STARTS_WITH_NUMBER = /^[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?(?![\w./-])/i;
const REACH = 40;

/** The folders of each absolute path in a line, up to the file's name. */
export function findFolders(line: string): Span[] {
  if (!line.includes("/") && !line.includes("\\")) return [];
  return [...line.matchAll(FOLDERS)].flatMap(({ 0: folders, index: start }) => {
    const end = start + folders.length;
    const isUnit = UNIT.test(folders) && /\d\s+$/.test(line.slice(Math.max(0, start - REACH), start));
    const isRatio = ENDS_IN_NUMBER.test(folders) && STARTS_WITH_NUMBER.test(line.slice(end, end + REACH));
    return NO_ROOT.test(folders) || isUnit || isRatio ? [] : { start, end };
  });
}
