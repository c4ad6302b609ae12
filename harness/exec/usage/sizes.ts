// The memory of a running process, in kilobytes. Each figure is 0 where /proc does not tell it.
import { readProc } from "../process-tree.ts";

export function sizesOf(pid: number) {
  const status = readProc(`${pid}/status`);
  const field = (name: string) => fieldOf(status, name);
  return {
    pid,
    parent: field("PPid"),
    virtual: field("VmSize"),
    resident: field("VmRSS"),
    peak: field("VmHWM"),
  };
}

/** Its resident memory, with each shared page divided among those that share it. It is slow to read. */
export function proportionalSizeOf(pid: number): number {
  return fieldOf(readProc(`${pid}/smaps_rollup`), "Pss");
}

function fieldOf(text: string, name: string): number {
  const at = text.indexOf(`\n${name}:`);
  return at < 0 ? 0 : Number.parseInt(text.slice(at + name.length + 2), 10);
}
