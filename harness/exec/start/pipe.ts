import { Socket } from "node:net";
import type { Readable } from "node:stream";

/** The two descriptors of a real pipe. Node's own "pipes" are sockets, which `echo x > /dev/stderr` cannot open on Linux. */
export interface Pipe {
  readEnd: number;
  writeEnd: number;
}

/** The stream closes the descriptor when it ends. */
export function readerOf({ readEnd }: Pipe): Readable {
  return new Socket({ fd: readEnd, readable: true, writable: false });
}
