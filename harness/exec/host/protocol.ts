/** Asks a host process to call the default export of one of our own modules: `task(input, send)`. */
export interface Call {
  /** The module's URL. */
  task: string;
  input: unknown;
  cwd: string;
  env: Record<string, string>;
  /** Printed on stdout and stderr after the call, so that all output before it is known to belong to the call. */
  endMark: string;
}

export type HostMessage =
  | { type: "sent"; message: unknown }
  /** `tidy` says that the call left no timer, socket or child running, so the process can take another. */
  | { type: "returned"; value: unknown; tidy: boolean };

export interface HostedModule {
  default(input: unknown, send: (message: unknown) => void): unknown;
  /** Called before the host ends. */
  close?(): unknown;
  /** The caller decides itself when the process must end, so every call counts as tidy. */
  judgesTidiness?: boolean;
}

/** What could still run code later. The message port belongs to the TypeScript hooks. */
export function busyCount(): number {
  return process.getActiveResourcesInfo().filter((kind) => !/^(MessagePort|CloseReq)$/.test(kind)).length;
}
