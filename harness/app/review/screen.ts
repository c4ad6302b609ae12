// A case as `review` prints it.

import type { styleText } from "node:util";
import { remarksOn } from "../../../reporters/describe.ts";
import { distanceOf, labelOfDistance } from "../../analyse/rank.ts";
import type { OutputView, ViewLine, ViewRow } from "../../analyse/view/types.ts";
import { type CaseResult, tailsOf } from "../../store/results/result.ts";
import { isAcceptable } from "../../store/results/verdicts.ts";
import { printable, printableLine } from "../../support/text.ts";

type Style = Parameters<typeof styleText>[0];
/** None where the terminal has no colour. */
export type Paint = ((style: Style, text: string) => string) | undefined;

const painted = (paint: Paint, style: Style, text: string): string => paint?.(style, text) ?? text;

/** The summary comes last, so that it is still on the screen when the question is asked. */
export function caseLines(result: CaseResult, views: OutputView[], place: string, paint: Paint): string[] {
  const { id, verdict, file, line, folder } = result;
  const distance = verdict === "diff" ? distanceOf(result) : undefined;
  const howFar = distance && labelOfDistance(distance) + (distance.size ? " the tolerance" : "");
  const title = painted(paint, "bold", `${place} ${verdict.toUpperCase()} ${printableLine(id)}`);
  const aside = [howFar, printableLine(`${file}:${line}`)].filter(Boolean).join("  ");
  const lines = ["", `${title}  ${painted(paint, "dim", aside)}`];
  lines.push(...remarksOn(result).flatMap((remark) => printable(remark).split("\n")));
  for (const tail of tailsOf(result)) {
    const quoted = printable(tail.text).replace(/^/gm, "  | ").split("\n");
    lines.push(painted(paint, "dim", printableLine(`the end of ${tail.stream} (${tail.file}):`)), ...quoted);
  }
  if (folder && !isAcceptable(verdict)) lines.push(printableLine(`its folder: ${folder}`));
  return [
    ...lines,
    ...views.filter(({ state }) => state !== "same").flatMap((view) => outputLines(view, paint)),
  ];
}

function outputLines(view: OutputView, paint: Paint): string[] {
  const { name, summary, facts, rows, omitted, baseName, tstName } = view;
  const numbers = rows.flatMap(({ base, tst }) => [base?.number ?? 0, tst?.number ?? 0]);
  const width = String(numbers.reduce((a, b) => Math.max(a, b), 0)).length;
  return [
    ...(baseName === undefined ? [] : [painted(paint, "red", `--- ${baseName}`)]),
    ...(tstName === undefined ? [] : [painted(paint, "green", `+++ ${tstName}`)]),
    ...rows.flatMap((row) => rowLines(row, width, paint)),
    ...(omitted === undefined ? [] : [painted(paint, "dim", `... ${omitted}`)]),
    painted(paint, "bold", `${name}: ${summary}`),
    ...facts.map(([label, text]) => `  ${`${label}: `.padEnd(11)}${text}`),
  ];
}

function rowLines({ kind, base, tst, notes = [], afterGap }: ViewRow, width: number, paint: Paint): string[] {
  const margin = " ".repeat(width + 3);
  const lineOf = (line: ViewLine | undefined, sign: string, style: "red" | "green" | "dim"): string[] => {
    if (!line) return [];
    const pieces = line.pieces.map(([text, highlight]) =>
      painted(paint, highlight === "fault" ? [style, "inverse"] : style, text),
    );
    return [painted(paint, style, `${String(line.number ?? "").padStart(width)} ${sign} `) + pieces.join("")];
  };
  // Without colour, carets point at what differs.
  const carets = (paint ? [] : (tst?.pieces ?? []))
    .map(([text, highlight]) => text.replace(/[^\t]/gu, highlight === "fault" ? "^" : " "))
    .join("")
    .trimEnd();
  return [
    ...(afterGap ? [painted(paint, "dim", `${margin}...`)] : []),
    ...(kind === "same"
      ? lineOf(tst, " ", "dim")
      : [...lineOf(base, "-", "red"), ...lineOf(tst, "+", "green")]),
    ...(carets === "" ? [] : [margin + carets]),
    ...notes.map((note) => painted(paint, "dim", margin + note)),
  ];
}
