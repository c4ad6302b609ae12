export const EXIT = {
  ok: 0,
  /** A case failed, or the files differ. */
  failed: 1,
  /** A usage, config or input error, or nothing ran. */
  unusable: 2,
  interrupted: 130,
} as const;
