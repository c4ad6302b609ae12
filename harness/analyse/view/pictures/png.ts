import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
/** The filter that stores each byte as its difference from the pixel to the left. */
const FROM_LEFT = 1;

export const pngUrl = (bytes: Buffer): string => `data:image/png;base64,${bytes.toString("base64")}`;

/** A picture as a `data:` URL. Colours are `0xRRGGBBAA`, and pixels are counted along the rows from the top. */
export function drawPng(width: number, height: number, colourOf: (pixel: number) => number): string {
  const rows = Buffer.alloc(height * (1 + 4 * width));
  for (let y = 0, at = 0; y < height; y++) {
    rows[at++] = FROM_LEFT;
    for (let x = 0, left = 0; x < width; x++) {
      const colour = colourOf(y * width + x);
      for (let shift = 24; shift >= 0; shift -= 8) rows[at++] = (colour >>> shift) - (left >>> shift);
      left = colour;
    }
  }
  const header = Buffer.concat([bigEndian(width), bigEndian(height), Buffer.from(EIGHT_BIT_RGBA)]);
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
  return pngUrl(Buffer.concat([SIGNATURE, ...chunks]));
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

function bigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
