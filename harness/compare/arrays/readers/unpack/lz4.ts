// LZ4's block format: runs of literal bytes, each followed by a copy of earlier output.

const SHORTEST_MATCH = 4;

/** Fills `output` exactly, or throws. */
export function unpackLz4(packed: Uint8Array, output: Uint8Array): void {
  let from = 0;
  let to = 0;
  const next = (): number => {
    const byte = packed[from++];
    if (byte === undefined) throw new Error("it is cut short");
    return byte;
  };
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; ) {
      const byte = next();
      length += byte;
      more = byte === 255;
    }
    return length;
  };
  for (;;) {
    const token = next();
    const literals = lengthFrom(token >> 4);
    if (from + literals > packed.length) throw new Error("it is cut short");
    if (to + literals > output.length) throw new Error("it holds more than it declares");
    for (const end = to + literals; to < end; ) output[to++] = packed[from++] as number;
    if (from === packed.length) break;
    const distance = next() | (next() << 8);
    const end = to + lengthFrom(token & 15) + SHORTEST_MATCH;
    if (distance === 0 || distance > to) throw new Error("it is damaged");
    if (end > output.length) throw new Error("it holds more than it declares");
    // A copy may overlap what it writes, so it goes byte by byte.
    for (; to < end; to++) output[to] = output[to - distance] as number;
  }
  if (to < output.length) throw new Error("it holds less than it declares");
}
