// Reads datasets by slabs: boxes whose elements follow one another. h5wasm opens a dataset anew for each read and so
// forgets its unpacked chunks. A slab therefore takes in whole chunks where it can, and the last few are kept.
import { spooledSync } from "../../../input/spooled.ts";
import { checkUnpackedSize, countOf } from "../../limits.ts";
import { Band, bandLength, type Chunked } from "./band.ts";
import { type Box, type Run, runAround } from "./boxes.ts";
import { type Elements, hasEnum, hasLittleEndianPart, hasPointers, release } from "./elements.ts";
import type { Hdf5File, Library, StoredArray } from "./library.ts";

const USUAL_BYTES = 2 ** 20;
const TILE_BYTES = 4 * 2 ** 20;
const KEPT_BYTES = 16 * 2 ** 20;
/** The library takes some memory for each chunk of a read. */
const MOST_CHUNKS = 2048;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are numbered up to this. */
const LAST_KNOWN_FILTER = 6;

interface Slab {
  start: number;
  count: number;
  pointer: number;
  /** With what its elements point to. */
  bytes: number;
  type: StoredArray;
}

/** Has the library fill new memory with `count` elements, and returns where. */
export function load(
  file: Hdf5File,
  what: string,
  type: StoredArray,
  count: number,
  read: (library: Library, id: bigint, pointer: bigint) => number,
): number {
  const pointer = file.allocate(what, count * type.size);
  // Where nothing was written and there is no fill value, the library leaves memory as it was.
  file.heap.fill(0, pointer, pointer + count * type.size);
  file.call(what, (library, id) => {
    // h5wasm's attempt to turn such a type around fails, which does no harm.
    const failsToSwap = type.enum_type && !type.littleEndian;
    if (failsToSwap) library.deactivate_throwing_error_handler();
    if (read(library, id, BigInt(pointer)) < 0) throw file.fault(what, "it is damaged");
    if (failsToSwap) library.activate_throwing_error_handler();
  });
  return pointer;
}

/** h5wasm has a type turned little-endian only if it is big-endian throughout. */
export const isSwapped = (type: StoredArray): boolean => !hasLittleEndianPart(type) && !hasEnum(type);

export class Slabs {
  /** One at most for each dataset, from the oldest. */
  private readonly kept = new Map<string, Slab>();
  private keptBytes = 0;
  private unpacked?: { path: string; band: Band };

  constructor(private readonly file: Hdf5File) {}

  elementsOf(path: string, array: StoredArray): Elements {
    let most: number | undefined;
    const slabAt = (index: number): Slab => {
      const kept = this.kept.get(path);
      if (kept && index >= kept.start && index < kept.start + kept.count) return kept;
      most ??= this.firstSlabLength(path, array);
      const band = this.bandAt(path, array, index, most);
      const run =
        band?.runAround(index, Math.min(most, TILE_BYTES / array.size)) ??
        runAround(index, array.shape ?? [], most, array.chunks);
      const slab = this.read(path, array, run, band);
      // Only reading shows how long strings and sequences are.
      if (hasPointers(array)) {
        const fitting = (slab.count * 4 * Math.max(USUAL_BYTES, chunkBytesOf(array))) / slab.bytes;
        most = Math.ceil(Math.min(2 * most, fitting, 2 ** 16));
      }
      return slab;
    };
    return (start, count, visit) => {
      for (let at = start; at < start + count; ) {
        const slab = slabAt(at);
        const run = Math.min(start + count, slab.start + slab.count) - at;
        visit(slab.pointer + (at - slab.start) * array.size, run, array.size);
        at += run;
      }
    };
  }

  /** The library's memory is used again, so what it allocated must be given back. */
  close(): void {
    this.dropBand();
    if (!this.file.hasFailed) for (const path of this.kept.keys()) this.drop(path);
  }

  /** It also refuses a dataset that cannot be read. That waits until now, so that a rule can ignore the dataset. */
  private firstSlabLength(path: string, array: StoredArray): number {
    const { file } = this;
    const { size, chunks } = array;
    const shape = array.shape ?? [];
    const filters = file.call(path, (library, id) => library.get_dataset_filters(id, `/${path}`));
    const unknown = filters.find(({ id }) => id > LAST_KNOWN_FILTER);
    if (unknown) {
      const filter = `${unknown.id}${unknown.name && ` (${unknown.name})`}`;
      throw file.fault(path, `it is packed with filter ${filter}, which we lack; write it with gzip or szip`);
    }
    // The library would give fill values for a source that it cannot open.
    const source = array.virtual_sources?.find(({ file_name }) => file_name !== ".");
    if (source) throw file.fault(path, `its values are in another file, ${source.file_name}`);
    file.checkDeclared(path, countOf(shape) * size);
    const unpacked = filters.length > 0 ? chunkBytesOf(array) : size;
    checkUnpackedSize(file.input, unpacked, `a chunk of ${path}`);
    file.allowReadOf(unpacked);

    if (hasPointers(array)) return 1;
    if (!chunks) return Math.ceil(USUAL_BYTES / size);
    const band = bandLength({ shape, chunks, size }) * size;
    const wanted = Math.min(Math.max(band, USUAL_BYTES), MOST_CHUNKS * chunkBytesOf(array), KEPT_BYTES);
    return Math.ceil(Math.max(wanted, unpacked) / size);
  }

  /** The band around an element, where a slab of `most` elements cannot hold one. */
  private bandAt(path: string, array: StoredArray, index: number, most: number): Band | undefined {
    if (this.unpacked?.path === path && this.unpacked.band.has(index)) return this.unpacked.band;
    const { shape, chunks, size } = array;
    if (!shape || !chunks || hasPointers(array)) return undefined;
    const chunked: Chunked = { shape, chunks, size };
    // A chunk that is longer than a slab is not packed, and the library reads just the part that is asked for.
    if (bandLength(chunked) <= most || countOf(chunks) > most) return undefined;
    this.dropBand();
    this.makeRoom(KEPT_BYTES);
    const chunksPerTile = Math.min(MOST_CHUNKS, TILE_BYTES / chunkBytesOf(array));
    const band = new Band(chunked, index, chunksPerTile, (tiles) =>
      spooledSync(this.file.input.name, this.bytesOf(path, array, tiles)),
    );
    this.unpacked = { path, band };
    return band;
  }

  private *bytesOf(path: string, type: StoredArray, boxes: Box[]): Generator<Buffer> {
    for (const box of boxes) {
      const pointer = this.load(path, type, box);
      yield this.file.heap.subarray(pointer, pointer + countOf(box.counts) * type.size);
      this.file.free(pointer);
    }
  }

  private load(path: string, type: StoredArray, { offsets, counts }: Box): number {
    const list = (numbers: number[]) => (numbers.length > 0 ? numbers.map(BigInt) : null);
    const strides = counts.map(() => 1);
    return load(this.file, path, type, countOf(counts), (library, id, target) =>
      library.get_dataset_data(id, `/${path}`, list(counts), list(offsets), list(strides), target),
    );
  }

  private read(path: string, type: StoredArray, run: Run, band?: Band): Slab {
    const { file } = this;
    const [start, count] = [run.start, countOf(run.counts)];
    this.drop(path);
    this.makeRoom(count * type.size);
    const before = file.bytesRead;
    const pointer = band ? file.allocate(path, count * type.size) : this.load(path, type, run);
    band?.read(run, file.heap.subarray(pointer));
    const bytes = count * type.size + (hasPointers(type) ? file.bytesRead - before : 0);
    const slab = { start, count, pointer, bytes, type };
    this.kept.set(path, slab);
    this.keptBytes += bytes;
    return slab;
  }

  private makeRoom(bytes: number): void {
    for (const path of this.kept.keys()) {
      if (this.keptBytes + bytes <= KEPT_BYTES) break;
      this.drop(path);
    }
  }

  private dropBand(): void {
    this.unpacked?.band.close();
    this.unpacked = undefined;
  }

  private drop(path: string): void {
    const slab = this.kept.get(path);
    if (!slab) return;
    this.kept.delete(path);
    this.keptBytes -= slab.bytes;
    release(this.file, slab.type, slab.pointer, slab.count);
    this.file.free(slab.pointer);
  }
}

const chunkBytesOf = ({ chunks, size }: StoredArray): number => countOf(chunks ?? []) * size;
