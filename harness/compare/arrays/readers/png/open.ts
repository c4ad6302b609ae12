// A PNG as red, green and blue, and apart from them its alpha, however the file spells these.
import { InputError, messageOf } from "../../../../support/errors.ts";
import type { OpenDataset, Variable } from "../../dataset.ts";
import { checkUnpackedSize } from "../../limits.ts";
import { BEST_ZLIB_RATIO } from "../unpack/zlib.ts";
import { attributesOf, readChunks, SIGNATURE } from "./chunks.ts";
import { inflatedSize, type Layout, readSamples } from "./samples.ts";

const PALETTE = 3;
const ALPHA = 3;
const CHANNEL_NAMES = ["red", "green", "blue"];

/** By its number in the header: grey, colour, palette, grey with alpha, and colour with alpha. */
const COLOUR_TYPES: Record<number, { channels: number; depths: number[] }> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

type Fault = (text: string) => InputError;
/** Red, green, blue or alpha of a pixel. */
type Channel = (pixel: number, channel: number) => number;

export const isPng = (start: Buffer): boolean => start.subarray(0, SIGNATURE.length).equals(SIGNATURE);

export const openPng: OpenDataset = (input) => {
  const fault: Fault = (text) => new InputError(text, { file: input.name });
  const chunks = readChunks(input);
  const dataOf = (wanted: string) => chunks.filter(({ type }) => type === wanted).map(({ data }) => data);
  const only = (type: string): Buffer | undefined => {
    const [first, second] = dataOf(type);
    if (second) throw fault(`it has two chunks ${type}`);
    return first;
  };
  const [header, palette, transparency] = [only("IHDR"), only("PLTE"), only("tRNS")];
  const layout = layoutOf(header, fault);
  const { width, height, depth, channels } = layout;
  const packed = Buffer.concat(dataOf("IDAT"));
  if (inflatedSize(layout) > packed.length * BEST_ZLIB_RATIO)
    throw fault(`it declares ${width} by ${height} pixels, which ${packed.length} bytes cannot hold`);
  checkUnpackedSize(input, width * height * channels * Math.ceil(depth / 8), "the image");

  const decode = (): Channel => {
    try {
      const samples = readSamples(packed, layout);
      return header?.[9] === PALETTE
        ? throughPalette(samples, palette, transparency)
        : direct(samples, layout, transparency);
    } catch (error) {
      throw fault(`its pixels cannot be read: ${messageOf(error)}`);
    }
  };
  let channelOf: Channel | undefined;
  const variable = (name: string, first: number, count: number): Variable => ({
    name,
    type: depth === 16 ? "uint16" : "uint8",
    shape: [height, width, count],
    attributes: new Map(),
    isImage: true,
    read: (start, length) => {
      channelOf ??= decode();
      const values = new (depth === 16 ? Uint16Array : Uint8Array)(length);
      for (let at = 0; at < length; at++)
        values[at] = channelOf(Math.floor((start + at) / count), first + ((start + at) % count));
      return values;
    },
    placeOf: (index) => {
      const pixel = Math.floor(index / count);
      return `${CHANNEL_NAMES[first + (index % count)] ?? name} at x ${pixel % width}, y ${Math.floor(pixel / width)}`;
    },
  });
  return {
    variables: [variable("pixels", 0, 3), variable("alpha", ALPHA, 1)],
    attributes: attributesOf(chunks, input.name),
  };
};

function layoutOf(header: Buffer | undefined, fault: Fault): Layout {
  if (header?.length !== 13) throw fault("its header is missing or damaged");
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth = 0, colourType = 0, compression, filtering, interlace = 0] = header.subarray(8);
  const kind = COLOUR_TYPES[colourType];
  if (!kind?.depths.includes(depth))
    throw fault(`no PNG has the colour type ${colourType} with ${depth} bits`);
  if (width === 0 || height === 0 || compression !== 0 || filtering !== 0 || interlace > 1)
    throw fault("its header is damaged");
  return { width, height, depth, channels: kind.channels, isInterlaced: interlace === 1 };
}

function throughPalette(
  indexes: Uint8Array | Uint16Array,
  colours: Buffer = Buffer.alloc(0),
  alphas?: Buffer,
): Channel {
  const size = Math.floor(colours.length / 3);
  if (indexes.some((index) => index >= size))
    throw new Error(`one lies outside its palette of ${size} colours`);
  return (pixel, channel) => {
    const index = indexes[pixel] as number;
    return channel === ALPHA ? (alphas?.[index] ?? 255) : (colours[3 * index + channel] as number);
  };
}

/** `clear` is the one colour that is transparent, in an image without alpha. */
function direct(samples: Uint8Array | Uint16Array, { depth, channels }: Layout, clear?: Buffer): Channel {
  const colours = channels < 3 ? 1 : 3;
  const hasAlpha = channels > colours;
  if (clear && (hasAlpha || clear.length !== 2 * colours))
    throw new Error("its chunk tRNS does not fit them");
  const opaque = depth === 16 ? 65535 : 255;
  // Fewer than 8 bits are stretched to 8, which loses nothing.
  const stretch = opaque / (2 ** depth - 1);
  const key = Array.from({ length: clear ? colours : 0 }, (_, at) => clear?.readUInt16BE(2 * at));
  return (pixel, channel) => {
    const first = pixel * channels;
    if (channel !== ALPHA) return stretch * (samples[first + (channel % colours)] as number);
    if (hasAlpha) return samples[first + colours] as number;
    return clear && key.every((sample, at) => sample === samples[first + at]) ? 0 : opaque;
  };
}
