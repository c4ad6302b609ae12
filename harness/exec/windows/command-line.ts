// What Node's `spawn` must be given on Windows.
import { findProgram } from "../find-program.ts";

interface Spawning {
  command: string[];
  env: NodeJS.ProcessEnv;
  /** The words are quoted already. */
  isVerbatim?: boolean;
}

export function forWindows(
  [program = "", ...args]: string[],
  cwd: string,
  given: NodeJS.ProcessEnv,
): Spawning {
  // Names have no letter case here, so a case's `PATH` must replace the inherited `Path`.
  const byName = new Map(Object.entries(given).map((entry) => [entry[0].toUpperCase(), entry]));
  const env = Object.fromEntries(byName.values());
  const path = findProgram(program, cwd, byName.get("PATH")?.[1] ?? "") ?? program;
  return /\.(bat|cmd)$/i.test(path) ? throughCmd([path, ...args], env) : { command: [path, ...args], env };
}

/** Only cmd.exe runs a batch file, and it reads the arguments as a command. */
function throughCmd(words: string[], env: NodeJS.ProcessEnv): Spawning {
  const command = [
    process.env.ComSpec ?? "cmd.exe",
    "/d",
    "/v:off",
    "/s",
    "/c",
    `"${words.map(quoted).join(" ")}"`,
  ];
  return { command, env, isVerbatim: true };
}

function quoted(word: string): string {
  // No quoting keeps these as they are.
  if (/[%\r\n]/.test(word))
    throw new Error(
      `a batch file cannot be given a % or a line break, as in ${JSON.stringify(word)}; pass it in env`,
    );
  if (/^[\w.:\\/+@#-]+$/.test(word)) return word;
  // A program that is given `%*` takes a backslash before a quote as an escape.
  return `"${word.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
}
