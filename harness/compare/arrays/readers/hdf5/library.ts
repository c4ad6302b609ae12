// The HDF5 library, from h5wasm. It runs in WebAssembly, and the only file that it can see is the one it is given.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, messageOf } from "../../../../support/errors.ts";
import type { ByteReader } from "../../../input/byte-reader.ts";
import { MOST_UNPACKED_BYTES } from "../../limits.ts";
import { beginsAsHeap, checkHeap } from "./global-heap.ts";

/** A type, as h5wasm describes it. */
export interface StoredType {
  type: number;
  size: number;
  signed: boolean;
  littleEndian: boolean;
  /** Whether a string is of any length. */
  vlen: boolean;
  strpad?: number;
  ref_type?: "object" | "region";
  compound_type?: { members: (StoredType & { name: string; offset: number })[] };
  array_type?: StoredType & { shape: number[] };
  vlen_type?: StoredType;
  enum_type?: { members: Record<string, number> };
}

/** A dataset or an attribute. */
export interface StoredArray extends StoredType {
  /** Null for one that has a type and nothing else. */
  shape: number[] | null;
  chunks: number[] | null;
  virtual_sources?: { file_name: string }[];
}

export const CLASSES = {
  integer: 0,
  float: 1,
  string: 3,
  bitfield: 4,
  opaque: 5,
  reference: 7,
  enum: 8,
  complex: 11,
};

interface FileNode {
  usedBytes: number;
  stream_ops: {
    read(stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number;
  };
}

/** The part that we call. */
export interface Library {
  HEAPU8: Uint8Array;
  /** Our own addition: how far its memory may grow. */
  mostBytes: number;
  FS: { create(path: string): FileNode; unlink(path: string): void };
  H5G_GROUP: number;
  H5G_DATASET: number;
  H5G_TYPE: number;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  activate_throwing_error_handler(): void;
  deactivate_throwing_error_handler(): void;
  open(path: string, mode: number, trackOrder: boolean, oldest: number, newest: number): bigint;
  close_file(file: bigint): void;
  get_names(file: bigint, path: string, recursive: boolean): string[];
  get_type(file: bigint, path: string): number;
  get_symbolic_link(file: bigint, path: string): string | null;
  get_external_link(file: bigint, path: string): { filename?: string; obj_path?: string };
  create_object_reference(file: bigint, path: string): ArrayLike<number>;
  get_attribute_names(file: bigint, path: string): string[];
  get_attribute_metadata(file: bigint, path: string, name: string): StoredArray;
  get_attribute_data(file: bigint, path: string, name: string, pointer: bigint): number;
  get_datatype_metadata(file: bigint, path: string): StoredType;
  get_dataset_metadata(file: bigint, path: string): StoredArray;
  get_dataset_filters(file: bigint, path: string): { id: number; name: string }[];
  get_dataset_data(
    file: bigint,
    path: string,
    counts: bigint[] | null,
    offsets: bigint[] | null,
    strides: bigint[] | null,
    pointer: bigint,
  ): number;
}

interface Imports {
  env: { emscripten_resize_heap: (bytes: number) => boolean };
}

// Node has WebAssembly, but its types come only with those of a browser.
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => object;
};

const MOUNTED_AT = "/compared";
/** A library's memory never shrinks, so one that has grown past this is not used again. */
const MOST_IDLE_BYTES = 64 * 2 ** 20;
/** A little more than deflate can reach. */
const BEST_COMPRESSION = 1100;

let compiled: object | undefined;
const idle: Library[] = [];

function startLibrary(): Library {
  // scripts/hdf5-library.js writes these two.
  const require = createRequire(import.meta.url);
  const module = (compiled ??= new WebAssembly.Module(readFileSync(require.resolve("#dist/hdf5.wasm"))));
  const start = require("#dist/hdf5.cjs") as (options: object) => Library;
  const library: Library = start({
    noInitialRun: true,
    print() {},
    printErr() {},
    instantiateWasm(imports: Imports, receive: (instance: object, module: object) => void) {
      const grow = imports.env.emscripten_resize_heap;
      imports.env.emscripten_resize_heap = (bytes) => {
        if (bytes >>> 0 > library.mostBytes) throw new Error("a part declares far more than the file holds");
        return grow(bytes);
      };
      receive(new WebAssembly.Instance(module, imports), module);
    },
  });
  // Otherwise a failed read leaves garbage, and says nothing.
  library.activate_throwing_error_handler();
  return library;
}

/** An open file, with a library to itself: an error unwinds through C, and leaves that library unfit for other files. */
export class Hdf5File {
  /** How much of the file the library has read so far. */
  bytesRead = 0;
  private readonly library = idle.pop() ?? startLibrary();
  private readonly id: bigint;
  private view: Buffer = Buffer.alloc(0);
  private failure?: InputError;

  /** `base` is the size of the user block, from whose end all addresses count. */
  constructor(
    readonly input: ByteReader,
    readonly base: number,
  ) {
    this.library.mostBytes = 0;
    this.allowReadOf(0);
    const node = this.library.FS.create(MOUNTED_AT);
    node.usedBytes = input.size;
    node.stream_ops = {
      ...node.stream_ops,
      read: (_stream, heap, offset, length, position) => {
        this.bytesRead += length;
        const target = Buffer.from(heap.buffer, offset, length);
        const count = input.read(target, position);
        if (beginsAsHeap(target)) checkHeap(input, position);
        return count;
      },
    };
    this.id = this.call("it as HDF5", (library) => library.open(MOUNTED_AT, 0, false, -1, -1));
  }

  /** The library's memory, until the next call. */
  get heap(): Buffer {
    // Memory that grows leaves its old views empty.
    if (this.view.length === 0) this.view = Buffer.from(this.library.HEAPU8.buffer);
    return this.view;
  }

  get hasFailed(): boolean {
    return this.failure !== undefined;
  }

  /** `what` follows "cannot read" in an error. */
  call<Result>(what: string, action: (library: Library, id: bigint) => Result): Result {
    if (this.failure) throw this.failure;
    try {
      return action(this.library, this.id);
    } catch (error) {
      this.failure = error instanceof InputError ? error : this.fault(what, causeIn(messageOf(error)));
      throw this.failure;
    }
  }

  fault(what: string, cause: string): InputError {
    return new InputError(`cannot read ${what}: ${cause}`, { file: this.input.name });
  }

  /** What was never written takes no room, so a small file could take hours to compare. */
  checkDeclared(what: string, bytes: number): void {
    const { size } = this.input;
    if (bytes > MOST_UNPACKED_BYTES + BEST_COMPRESSION * size)
      throw this.fault(what, `it declares ${bytes} bytes, far more than a file of ${size} can hold`);
  }

  allocate(what: string, bytes: number): number {
    this.allowReadOf(bytes);
    const pointer = bytes < 2 ** 31 ? this.call(what, (library) => library._malloc(Math.max(1, bytes))) : 0;
    if (pointer === 0) throw this.fault(what, `there is no room for ${bytes} bytes`);
    return pointer;
  }

  free(pointer: number): void {
    this.call("it", (library) => library._free(pointer));
  }

  close(): void {
    this.call("it", (library, id) => library.close_file(id));
    this.library.FS.unlink(MOUNTED_AT);
    this.failure = this.fault("it", "it is closed");
    if (idle.length < 2 && this.heap.length <= MOST_IDLE_BYTES) idle.push(this.library);
  }

  /**
   * The library believes the length of a string, and would clear gigabytes for a damaged one. So its memory is
   * limited, to far more than a sound file needs for a read of `bytes`, with its structures and its filters.
   */
  allowReadOf(bytes: number): void {
    this.library.mostBytes = Math.max(this.library.mostBytes, 2 ** 28 + 16 * this.input.size + 8 * bytes);
  }
}

/** The library reports its whole stack, and the deepest entry says most. */
function causeIn(report: string): string {
  const causes = [...report.matchAll(/^ *#\d+: .*? in \w+\(\): (.*)$/gm)];
  return causes.at(-1)?.[1] ?? `it is damaged (${report.split("\n")[0]})`;
}
