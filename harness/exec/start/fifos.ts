// Real pipes where the C library is out of reach: FIFOs that are unlinked at once.
import { spawnSync } from "node:child_process";
import { closeSync, constants, existsSync, mkdtempSync, openSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf } from "../../support/errors.ts";
import { discard } from "../workspace.ts";
import type { Pipe } from "./pipe.ts";

const BATCH = 8;

/** Each lives on through one descriptor, and can be opened again through /proc. */
const idleFifos: number[] = [];
let fifosWork = process.platform === "linux";

export interface Fifo extends Pipe {
  /** Call it once both ends are closed. One that a stray process may still write to must not serve again. */
  release: (isDrained: boolean) => void;
}

export function takeFifo(): Fifo | undefined {
  if (fifosWork && idleFifos.length === 0) makeFifos();
  const fifo = idleFifos.pop();
  if (fifo === undefined) return undefined;
  const release = (isDrained: boolean) => (isDrained ? idleFifos.push(fifo) : closeSync(fifo));
  let readEnd: number | undefined;
  try {
    readEnd = openForReading(`/proc/self/fd/${fifo}`);
    return { readEnd, writeEnd: openSync(`/proc/self/fd/${fifo}`, constants.O_WRONLY), release };
  } catch (error) {
    if (readEnd !== undefined) closeSync(readEnd);
    release(true);
    throw error;
  }
}

function makeFifos(): void {
  let folder: string | undefined;
  try {
    fifosWork = existsSync("/proc/self/fd");
    if (!fifosWork) return;
    folder = mkdtempSync(join(tmpdir(), "basecheck-"));
    const names = Array.from({ length: BATCH }, (_, index) => String(index));
    const { error } = spawnSync("mkfifo", names, { cwd: folder, stdio: "ignore" });
    if (error) throw error;
    for (const name of names) idleFifos.push(openForReading(join(folder, name)));
  } catch (error) {
    // Descriptors come free again, and later cases must get the same kind of pipe as earlier ones.
    if (codeOf(error) !== "EMFILE") fifosWork = false;
    else if (idleFifos.length === 0) throw error;
  } finally {
    if (folder) discard(folder);
  }
}

function openForReading(fifo: string): number {
  return openSync(fifo, constants.O_RDONLY | constants.O_NONBLOCK);
}
