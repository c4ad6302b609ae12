// The config while it is being worked out, with the reason for each of its parts.

import type { Layer } from "../../project/config/settings.ts";
import { literalGlob } from "../../support/find-files.ts";
import { printableLine } from "../../support/text.ts";

const WIDTH = 110;

export interface Guess {
  /** A sentence, which stands above the settings in the config and in the report. */
  why: string;
  settings: Layer & Record<string, unknown>;
  /** The inputs that the settings are for. When unset, they are the suite's. */
  only?: string[];
}

/** What one step of the adoption found. */
export interface Findings {
  guesses: Guess[];
  doubts: string[];
}

const overrideOf = ({ only = [], settings }: Guess) => ({ match: only.map(literalGlob), ...settings });

export function suiteOf(guesses: Guess[]): Record<string, unknown> {
  const general = guesses.filter(({ only }) => !only).map(({ settings }) => settings);
  const overrides = guesses.filter(({ only }) => only).map(overrideOf);
  return Object.assign({ name: "main", overrides }, ...general);
}

/** The text of the config: a line for each setting, below its reason. */
export function configText(guesses: Guess[]): string {
  const comment = (why: string) =>
    wrapped(printableLine(why).split(" "), " ", WIDTH - 9).map((line) => `// ${line}`);
  const general = guesses.flatMap(({ why, settings, only }) => {
    if (only) return [];
    const entries = Object.entries(settings).filter(([, value]) => value !== undefined);
    return [
      ...comment(why),
      ...wrapped(
        entries.flatMap(([key, value]) => entryLines(key, value)),
        " ",
        WIDTH - 4,
      ),
    ];
  });
  const overrides = guesses.flatMap((guess) =>
    guess.only ? [...comment(guess.why), `${inline(overrideOf(guess))},`] : [],
  );
  const body = [
    ...general,
    ...(overrides.length > 0 ? ['"overrides": [', ...indented(closed(overrides)), "],"] : []),
  ];
  const suite = indented(closed(['"name": "main",', ...body]));
  return ["{", ...indented(['"suites": [{', ...suite, "}]"]), "}", ""].join("\n");
}

function entryLines(key: string, value: unknown): string[] {
  const line = `"${key}": ${inline(value)},`;
  if (line.length <= WIDTH || !Array.isArray(value) || value.length < 2) return [line];
  const items = wrapped(
    value.map((item) => `${inline(item)},`),
    " ",
    WIDTH - 6,
  );
  return [[`"${key}": [`, ...indented(closed(items)), "],"].join("\n")];
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value === "number" && value !== 0 && Math.abs(value) < 0.01) return value.toExponential();
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${entries.map(([key, item]) => `"${key}": ${inline(item)}`).join(", ")} }`;
}

function wrapped(pieces: string[], gap: string, width: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last === undefined || last.length + piece.length >= width) lines.push(piece);
    else lines[lines.length - 1] = last + gap + piece;
  }
  return lines;
}

const indented = (lines: string[]): string[] => lines.map((line) => line.replace(/^/gm, "  "));
/** Without the last comma. */
const closed = (lines: string[]): string[] => [...lines.slice(0, -1), (lines.at(-1) ?? "").replace(/,$/, "")];

/** The first few, for a sentence. */
export function someOf(items: string[], most = 4): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}
