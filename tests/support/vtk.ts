// Small VTK files and images, made without the code under test.
import { crc32, deflateSync } from "node:zlib";

export interface TestMesh {
  points: number[][];
  cells: number[][];
  pointData?: Record<string, number[]>;
  cellData?: Record<string, number[]>;
}

const CELL_TYPES: Record<number, number> = { 1: 1, 2: 3, 3: 5, 4: 9, 8: 12 };

type Store = (values: number[]) => string;
const asText: Store = (values) => `format="ascii">${values.join(" ")}`;

/** As base64, with `pack` as the compressor if there is one. Every array must then be of doubles. */
export const asBase64 =
  (pack?: (bytes: Buffer) => Buffer): Store =>
  (values) => {
    const bytes = Buffer.from(Float64Array.from(values).buffer);
    const body = pack?.(bytes) ?? bytes;
    const sizes = Uint32Array.from(pack ? [1, bytes.length, 0, body.length] : [bytes.length]);
    return `format="binary">${Buffer.from(sizes.buffer).toString("base64")}${body.toString("base64")}`;
  };

/** A .vtu with a piece for each mesh. */
export function vtu(
  meshes: TestMesh | TestMesh[],
  { store = asText, root = "", type = "Float64" } = {},
): string {
  const array = (name: string, values: number[], components = 1) =>
    `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" ${store(values)}</DataArray>\n`;
  const arrays = (data = {}) =>
    Object.entries<number[]>(data)
      .map(([name, values]) => array(name, values))
      .join("");
  const pieces = [meshes].flat().map(({ points, cells, pointData, cellData }) => {
    let end = 0;
    const lists = {
      connectivity: cells.flat(),
      offsets: cells.map(({ length }) => (end += length)),
      types: cells.map(({ length }) => CELL_TYPES[length] ?? 7),
    };
    return `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">
<PointData>\n${arrays(pointData)}</PointData>
<CellData>\n${arrays(cellData)}</CellData>
<Points>\n${array(
      "Points",
      points.flatMap(([x = 0, y = 0, z = 0]) => [x, y, z]),
      3,
    )}</Points>
<Cells>\n${arrays(lists)}</Cells>
</Piece>\n`;
  });
  return `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" ${root}>\n<UnstructuredGrid>\n${pieces.join("")}</UnstructuredGrid>\n</VTKFile>\n`;
}

/** The unit square in `side` by `side` quadrilaterals, with `field` as T on the points and as p on the cells. */
export function square(side: number, field = (x: number, y: number) => 1 + x + 10 * y): Required<TestMesh> {
  const across = side + 1;
  const points = Array.from({ length: across ** 2 }, (_, at) => [
    (at % across) / side,
    Math.floor(at / across) / side,
  ]);
  const corners = Array.from({ length: side ** 2 }, (_, at) => at + Math.floor(at / side));
  const valueAt = ([x = 0, y = 0]: number[] = [], shift = 0) => field(x + shift, y + shift);
  return {
    points,
    cells: corners.map((first) => [first, first + 1, first + across + 1, first + across]),
    pointData: { T: points.map((point) => valueAt(point)) },
    cellData: { p: corners.map((first) => valueAt(points[first], 0.5 / side)) },
  };
}

export function pngChunk(type: string, data: Uint8Array | string = ""): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
  bytes.writeUInt32BE(bytes.length - 12);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A PNG of `samples` along the rows. `colourType` is 0 for grey, 2 for colour, 3 for a palette and 6 with alpha. */
export function png(
  width: number,
  height: number,
  samples: number[],
  { depth = 8, colourType = 2, chunks = [] as Buffer[] } = {},
): Buffer {
  const bytes = depth === 16 ? samples.flatMap((sample) => [sample >> 8, sample & 255]) : samples;
  const rowBytes = Math.ceil(bytes.length / height);
  const rows = bytes.flatMap((byte, at) => (at % rowBytes === 0 ? [0, byte] : [byte]));
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourType, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  const pixels = pngChunk("IDAT", deflateSync(Buffer.from(rows)));
  return Buffer.concat([signature, pngChunk("IHDR", header), ...chunks, pixels, pngChunk("IEND")]);
}
