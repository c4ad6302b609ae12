/** What a program used, with the processes that it started. A figure that is not known is left out. */
export interface Usage {
  /** User and system time. */
  cpuMs?: number;
  /** The most resident memory at one time, in units of 2^20 bytes. */
  peakMemoryMb?: number;
  /** Where the peak is not known exactly: the least and the most that it can be. */
  memoryRangeMb?: [number, number];
}

export type MemoryUsage = Omit<Usage, "cpuMs">;

export const megabytesOf = (kilobytes: number): number => Math.round(kilobytes / 102.4) / 10;

/** The least and the most that the peak can be. */
export function memoryBoundsOf({ peakMemoryMb, memoryRangeMb }: Usage): [number, number] {
  return memoryRangeMb ?? [peakMemoryMb ?? 0, peakMemoryMb ?? Number.POSITIVE_INFINITY];
}

/** What several programs used, one after the other. */
export function totalUsage(parts: Usage[]): Usage {
  if (parts.length === 0 || parts.some(({ cpuMs }) => cpuMs === undefined)) return {};
  const cpuMs = parts.reduce((sum, part) => sum + (part.cpuMs ?? 0), 0);
  const highest = (end: 0 | 1) => parts.reduce((top, part) => Math.max(top, memoryBoundsOf(part)[end]), 0);
  const [least, most] = [highest(0), highest(1)];
  if (least === most) return { cpuMs, peakMemoryMb: least };
  if (!Number.isFinite(most)) return { cpuMs };
  const isKnown = parts.every(({ peakMemoryMb }) => peakMemoryMb !== undefined);
  return { cpuMs, peakMemoryMb: isKnown ? least : undefined, memoryRangeMb: [least, most] };
}

export function describeDuration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${Number(milliseconds.toFixed(1))} ms`
    : `${Number((milliseconds / 1000).toFixed(3))} s`;
}
