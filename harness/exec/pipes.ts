// Node's own "pipes" are sockets, and on Linux `echo x > /dev/stderr` cannot open a socket. So there we lend out
// real pipes: FIFOs that are unlinked at once and live on through one open descriptor each.
import { spawnSync } from "node:child_process";
import { accessSync, closeSync, constants, mkdtempSync, openSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { remove } from "../support/files.ts";

const idleFifos: number[] = [];
let fifosWork = process.platform === "linux";

export interface Pipe {
  readEnd: Readable;
  writeEnd: number;
}

export function takePipe(): Pipe | undefined {
  if (fifosWork && idleFifos.length === 0) makeFifos();
  const fifo = idleFifos.pop();
  if (fifo === undefined) return undefined;
  const readEnd = new Socket({
    fd: openForReading(`/proc/self/fd/${fifo}`),
    readable: true,
    writable: false,
  });
  readEnd.on("close", () => (readEnd.readableEnded ? idleFifos.push(fifo) : closeSync(fifo)));
  return { readEnd, writeEnd: openSync(`/proc/self/fd/${fifo}`, constants.O_WRONLY) };
}

function makeFifos(): void {
  let folder: string | undefined;
  try {
    accessSync("/proc/self/fd");
    const cwd = mkdtempSync(join(tmpdir(), "basecheck-"));
    folder = cwd;
    const names = Array.from({ length: 16 }, (_, index) => String(index));
    spawnSync("mkfifo", names, { cwd, stdio: "ignore" });
    idleFifos.push(...names.map((name) => openForReading(join(cwd, name))));
  } catch {
    fifosWork = false;
  }
  if (folder) remove(folder);
}

function openForReading(fifo: string): number {
  return openSync(fifo, constants.O_RDONLY | constants.O_NONBLOCK);
}
