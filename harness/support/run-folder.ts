/** The folder that `Workspace` makes for a run, `STATE/work/MACHINE-PID-RANDOM`, and the path that leads to it. */
const RUN_FOLDER =
  /(?:[A-Z]:)?[\\/](?:[^\s"'=,;]{0,1024}?[\\/])?work[\\/][\da-f]{8}-\d+-[A-Za-z\d]{6}(?![A-Za-z\d])/g;

/** Hides the folder of any run, on any machine. Text that is stored as it was written holds that of an earlier run. */
export function withoutRunFolders(text: string): string {
  return /work[\\/][\da-f]{8}-/.test(text) ? text.replace(RUN_FOLDER, "<run>") : text;
}
