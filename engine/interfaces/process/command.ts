import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";

export const WINDOWS = process.platform === "win32";

/** A driver or filter string, and how to read it. */
export interface Command {
  text: string;
  /** `system` gives the string to the shell. `fork` splits it into words itself. */
  shell: boolean;
  /** Do not add the two file names as arguments. */
  verbatim: boolean;
}

export interface FileNames {
  parameters: string;
  results: string;
}

/** Splits at blanks. Quotes of either kind keep blanks, and so does a backslash, except in a Windows path. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let i = 0; i < text.length; i++) {
    const char = text.charAt(i);
    if (char === "\\" && !WINDOWS && /[\s"'\\]/.test(text.charAt(i + 1)))
      word = (word ?? "") + text.charAt(++i);
    else if (char === quote) quote = undefined;
    else if (!quote && (char === '"' || char === "'")) {
      quote = char;
      word ??= "";
    } else if (quote || !/\s/.test(char)) word = (word ?? "") + char;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (quote) throw new Error(`its ${quote} is never closed`);
  return word === undefined ? words : [...words, word];
}

/** Why this command cannot be run, as far as its text shows. */
export function commandFault({ text, shell }: Command): string | undefined {
  if (!text.trim()) return "it is empty";
  if (shell) return undefined;
  try {
    if (/^\w+=/.test(splitWords(text)[0] ?? ""))
      return 'it must begin with a program; put "env" before the variables';
  } catch (error) {
    return (error as Error).message;
  }
  return undefined;
}

/** One word for the POSIX shell. */
export function quote(word: string): string {
  return /^[\w./:+,@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const TOKENS = /\{(PARAMETERS|RESULTS)\}/g;
// With no shell to expand them, `fork` fills in the two variables that Dakota's manual uses in driver strings.
const VARIABLES = /\$DAKOTA_(PARAMETERS|RESULTS)_FILE\b/g;

function insertFileNames(text: string, pattern: RegExp, files: FileNames): string {
  return text.replace(pattern, (_, which) => (which === "PARAMETERS" ? files.parameters : files.results));
}

const wordsCache = new WeakMap<Command, string[]>();

/** The program and arguments for `fork`. Names are filled in after splitting, so their blanks split nothing. */
export function wordsOf(command: Command, files: FileNames, shared = files): string[] {
  const written = wordsCache.get(command) ?? splitWords(command.text);
  wordsCache.set(command, written);
  const words = written.map((word) =>
    /[${]/.test(word) ? insertFileNames(insertFileNames(word, VARIABLES, shared), TOKENS, files) : word,
  );
  return command.verbatim ? words : [...words, files.parameters, files.results];
}

/** The shell's command line for `system`. */
export function shellLineOf({ text, verbatim }: Command, files: FileNames): string {
  const names = [files.parameters, files.results].map((name) => (WINDOWS ? `"${name}"` : quote(name)));
  return [insertFileNames(text, TOKENS, files), ...(verbatim ? [] : names)].join(" ");
}

/** Where a driver runs, and where the study was started. They differ under `work_directory`. */
export interface Folders {
  work: string;
  studyFolder: string;
}

/** PATH for a driver: what it starts in turn is looked for in the same order as the driver itself. */
export function searchPath({ work, studyFolder }: Folders, inherited: string | undefined): string {
  return [work !== studyFolder && work, ".", studyFolder, inherited].filter(Boolean).join(delimiter);
}

/** Looks in the work directory, then in the study's folder, then along PATH. */
export function findProgram(name: string, folders: Folders, inherited: string | undefined): string {
  const bare = basename(name) === name;
  const places = [folders.work, folders.studyFolder, ...((bare && inherited?.split(delimiter)) || [])];
  const extensions = WINDOWS ? [...(process.env.PATHEXT ?? ".EXE;.BAT;.CMD").split(";"), ""] : [""];
  let notExecutable: string | undefined;
  for (const place of places) {
    for (const extension of extensions) {
      const path = resolve(folders.work, place, name + extension);
      try {
        if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      } catch {
        // Skip a folder on PATH that cannot be read.
        continue;
      }
      try {
        accessSync(path, constants.X_OK);
        return path;
      } catch {
        notExecutable ??= name + extension;
      }
    }
  }
  if (notExecutable)
    throw new Error(`"${notExecutable}" is not executable; "chmod +x" it, or name its interpreter first`);
  const searched = [
    folders.work !== folders.studyFolder && "in the work directory",
    "in the study's folder",
    bare && "on PATH",
  ];
  throw new Error(`there is no "${name}" ${searched.filter(Boolean).join(" or ")}`);
}
