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
