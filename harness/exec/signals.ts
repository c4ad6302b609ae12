import { constants } from "node:os";
import type { Exit } from "./adapters/engine.ts";

/** Linux's real-time signals, which Node has no names for. */
const REAL_TIME = { first: 34, last: 64 };

export function realTimeSignal(number: number): string | undefined {
  if (process.platform !== "linux" || number < REAL_TIME.first || number > REAL_TIME.last) return undefined;
  return number === REAL_TIME.first ? "SIGRTMIN" : `SIGRTMIN+${number - REAL_TIME.first}`;
}

/** Reads a status from `wait`. */
export function exitOf(status: number): Exit {
  const number = status & 0x7f;
  if (number === 0) return { code: status >> 8 };
  const name = Object.entries(constants.signals).find(([, known]) => known === number)?.[0];
  return endedBy(name ?? realTimeSignal(number) ?? String(number));
}

export function endedBy(signal: string): Exit {
  return { crash: `ended by signal ${signal}`, signal };
}
