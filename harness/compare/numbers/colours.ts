// A terminal's control codes are text, and the numbers among them are those that the terminal shows.
import { blankedOut, type NumberSpan, type Span } from "./span.ts";

const ESCAPE = "\x1b";
const CODE = new RegExp(String.raw`${ESCAPE}(?:\[[\d;:?]*[A-Za-z]|\(B)`, "g");
/** Colours, erasing and the choice of a character set take no room. Other codes move the cursor. */
const TAKES_NO_ROOM = /[mK]$|\(B/;

export function throughColours(text: string, read: (shown: string) => NumberSpan[]): NumberSpan[] {
  if (!text.includes(ESCAPE)) return read(text);
  const hidden = new Uint8Array(text.length);
  const shown = text.replace(CODE, (code, at: number) => {
    if (!TAKES_NO_ROOM.test(code)) return blankedOut(code);
    hidden.fill(1, at, at + code.length);
    return "";
  });
  const origins = new Uint32Array(shown.length);
  for (let at = 0, count = 0; at < text.length; at++) if (!hidden[at]) origins[count++] = at;

  /** Undefined where a code lies inside the span, which then stays text so that the code is compared. */
  const inText = ({ start, end }: Span): Span | undefined => {
    const first = origins[start] as number;
    return origins[end - 1] === first + end - 1 - start
      ? { start: first, end: first + end - start }
      : undefined;
  };
  return read(shown).flatMap((span) => {
    const digits = inText(span);
    const apart = span.apart && inText(span.apart);
    return digits && (apart || !span.apart) ? { ...span, ...digits, apart } : [];
  });
}
