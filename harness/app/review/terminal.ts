import { styleText } from "node:util";
import { standardOutput } from "../../../reporters/index.ts";
import { InputError } from "../../support/errors.ts";
import type { Paint } from "./screen.ts";

export const INTERRUPT = "\x03";
export const END_OF_INPUT = "\x04";

/** Where a review talks to a person. */
export interface Terminal {
  write(text: string): void;
  /** Shows the question, and gives the next key. */
  ask(question: string): Promise<string>;
  paint: Paint;
}

export function openTerminal(): Terminal {
  const { stdin, stdout } = process;
  if (!stdin.isTTY || !stdout.isTTY) {
    throw new InputError('review needs a terminal; in a script, use "accept" with --dry-run or --within');
  }
  const output = standardOutput();
  return {
    write: (text) => output.write(text),
    paint: output.colour ? (style, text) => styleText(style, text, { validateStream: false }) : undefined,
    ask: (question) =>
      new Promise((resolve) => {
        // All that arrives together is one answer, so neither an arrow key nor pasted text can spell an "a".
        const answer = (data: Buffer | string = END_OF_INPUT) => {
          stdin.off("data", answer).off("end", answer).pause();
          if (!stdin.readableEnded) stdin.setRawMode(false);
          resolve(data.toString());
        };
        stdin.setRawMode(true).on("data", answer).on("end", answer).resume();
        output.write(question);
      }),
  };
}
