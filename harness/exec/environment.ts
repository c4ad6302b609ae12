let pinned: NodeJS.ProcessEnv | undefined;

/** Our own environment, with the numeric locale pinned so that no engine prints `1,5` on one machine only. */
export function baseEnvironment(): NodeJS.ProcessEnv {
  if (!pinned) {
    const { LC_ALL, ...rest } = process.env;
    // LC_ALL would win over LC_NUMERIC, so its value moves to LANG, which LC_NUMERIC overrides.
    const kept = Object.entries(rest).filter(([name]) => !LC_ALL || !name.startsWith("LC_"));
    pinned = { ...Object.fromEntries(kept), ...(LC_ALL && { LANG: LC_ALL }), LC_NUMERIC: "C" };
  }
  return pinned;
}
