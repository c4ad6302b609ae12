// What counts as the folders of an absolute path.
import type { Span } from "../../compare/index.ts";

/** An earlier mask may stand in a folder's name. One of the user's differs from a tag of XML in never being closed. */
const MASK = String.raw`(?:<(?:run|date|time|masked)>|<\w+>(?![^<]{0,200}</))`;
/** Punctuation ends a path, so that the values of a list or of XML after it are not taken for folders. */
const NAME = String.raw`(?:[^\s/\\"',;|&<>()[\]{}:]|${MASK}|:(?=/)|(?<=\d):(?=\d))+`;
/** Where backslashes are doubled, a single one starts an escape, such as `\n`. */
const WINDOWS = String.raw`[A-Za-z]:(\\{1,2})(?:${NAME}\1)*`;
const FOLDERS = new RegExp(String.raw`(?<![^\s"'=(,])(?:/(?:${NAME}/)+|${WINDOWS})`, "g");
/** A label and an escape, as in "E:\t1.5\n". */
const NO_DRIVE = /^.:\\[nrt](?:[-+.\d]|[^\\]*=)/;
/** The first folder of a real path is a name, and neither a number nor a setting. */
const NO_ROOT = /^\/(?:[-+.]*\d(?!\d*[a-z]{4})|[-+]?(?:nan|inf(?:inity)?)\/|[^/]*=|[^\p{L}/]*\/)/iu;
const UNIT_NAME = String.raw`(?:[nuµmck]?m|[nuµm]?s|k?g|mol|K|sr|k?eV|atom|step|day|yr)\^?\d?`;
const UNIT = new RegExp(`^/${UNIT_NAME}/`);
const STARTS_WITH_UNIT = new RegExp(String.raw`^${UNIT_NAME}(?![\w.-])`);
/** The last "folder" holds a value, as in `/probe/u=1.5m/s`. */
const ENDS_IN_VALUE = /[=:][-+]?\.?\d[^=]*\/$/;
const ENDS_IN_NUMBER = /[/=:][-+]?[\d.]+(?:e[-+]?\d+)?\/$/i;
const STARTS_WITH_NUMBER = /^[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?(?![\w./-])/i;
const REACH = 40;

/** The folders of each absolute path in a line, up to the file's name. */
export function findFolders(line: string): Span[] {
  if (!line.includes("/") && !line.includes("\\")) return [];
  return [...line.matchAll(FOLDERS)].flatMap(({ 0: folders, index: start }) => {
    const end = start + folders.length;
    const isUnit = UNIT.test(folders) && /\d\s+$/.test(line.slice(Math.max(0, start - REACH), start));
    const after = line.slice(end, end + REACH);
    const isRatio = ENDS_IN_NUMBER.test(folders) && STARTS_WITH_NUMBER.test(after);
    const isRate = STARTS_WITH_UNIT.test(after) && ENDS_IN_VALUE.test(folders);
    return NO_ROOT.test(folders) || NO_DRIVE.test(folders) || isUnit || isRatio || isRate
      ? []
      : { start, end };
  });
}
