import type { ByteReader } from "../../input/byte-reader.ts";

const WINDOW_BYTES = 16 * 1024;

/**
 * Serves small reads from a window on the file, since a series of short records would cost a system call each.
 * The caller keeps within the file.
 */
export function windowedCopier(input: ByteReader): (target: Buffer, position: number) => void {
  const window = Buffer.allocUnsafe(WINDOW_BYTES);
  let [from, to] = [0, 0];
  return (target, position) => {
    if (target.length > WINDOW_BYTES / 4) return void input.read(target, position);
    if (position < from || position + target.length > to)
      [from, to] = [position, position + input.read(window, position)];
    window.copy(target, 0, position - from, position - from + target.length);
  };
}
