import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openVtk } from "../../../harness/compare/arrays/readers/vtk/open.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { suite } from "../../support/suite.ts";
import { asBase64, square, vtu } from "../../support/vtk.ts";

const read = (file, slice?) => readAll(openVtk, Buffer.from(file), {}, slice);
const diff = (base, tst, options = {}) =>
  compareSync({ bytes: Buffer.from(base) }, { bytes: Buffer.from(tst) }, options);
const notes = (...args: Parameters<typeof diff>) => diff(...args).differences.map(({ note }) => note);
const packed = (mesh, compressor, pack) =>
  vtu(mesh, { store: asBase64(pack), root: `compressor="vtk${compressor}DataCompressor"` });

/** An LZ4 block of nothing but literals. */
function lz4(bytes) {
  const more = bytes.length - 15;
  const length =
    more < 0 ? [bytes.length << 4] : [0xf0, ...Array(Math.floor(more / 255)).fill(255), more % 255];
  return Buffer.concat([Buffer.from(length), bytes]);
}

function appended(values, { declared = 8 * values.length, last = values.length - 1 } = {}) {
  const head = `<VTKFile type="ImageData" byte_order="BigEndian"><ImageData WholeExtent="0 ${last} 0 0 0 0">
<Piece Extent="0 ${last} 0 0 0 0"><PointData><DataArray type="Float64" Name="T" format="appended" offset="0"/></PointData></Piece>
</ImageData><AppendedData encoding="raw">_`;
  const [size, data] = [
    Buffer.from(Uint32Array.of(declared).buffer),
    Buffer.from(Float64Array.from(values).buffer),
  ];
  return Buffer.concat([
    Buffer.from(head),
    size.swap32(),
    data.swap64(),
    Buffer.from("\n</AppendedData></VTKFile>"),
  ]);
}

const LEGACY = `# vtk DataFile Version 3.0
a title
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 4 double
0 0 0 1 0 0 0 1 0 1 1 0
CELLS 1 5
4 0 1 3 2
CELL_TYPES 1
9
POINT_DATA 4
SCALARS T double
LOOKUP_TABLE default
1 2 11 12
CELL_DATA 1
FIELD FieldData 1
p 1 1 double
6.5
`;

/** 0, 1, ... 9 four times as doubles, packed by Python's lzma module. */
const XZ =
  "AQAAAEABAAAAAAAAYAAAAP03elhaAAAE5ta0RgIAIQEWAAAAdC/lo+ABPwAeXQAAbNxQgTYjOVk92IWOh3Rhe9kBRfd042TLzqnBHQAAAAB9gXsvdP304wABOsACAAAARtCoJbHEZ/sCAAAAAARZWg==";
const lzma = `<VTKFile type="ImageData" compressor="vtkLZMADataCompressor"><ImageData><Piece Extent="0 39 0 0 0 0"><PointData>
<DataArray type="Float64" Name="T" format="binary">${XZ}</DataArray></PointData></Piece></ImageData></VTKFile>`;

describe("reading", () => {
  test("every encoding gives the same values", () => {
    const mesh = square(3);
    const plain = read(vtu(mesh));
    expect(Object.keys(plain)).toEqual([
      "mesh/points",
      "mesh/cell_types",
      "mesh/cell_sizes",
      "mesh/connectivity",
      "T",
      "p",
    ]);
    expect(plain.T.values).toEqual(mesh.pointData.T);
    expect(plain["mesh/connectivity"].values).toEqual(mesh.cells.flat());
    for (const file of [
      vtu(mesh, { store: asBase64() }),
      packed(mesh, "ZLib", deflateSync),
      packed(mesh, "LZ4", lz4),
    ])
      expect(read(file, 5)).toEqual(plain);
    expect(read(appended([1.5, -2, Number.NaN])).T.values).toEqual([1.5, -2, Number.NaN]);
    expect(read(lzma).T.values).toEqual(Array.from({ length: 40 }, (_, at) => at % 10));
  });

  test("a legacy file has the variables of an XML file, and its title", () => {
    expect(read(LEGACY)).toEqual({
      ...read(vtu(square(1))),
      title: { type: "string", shape: [1], values: ["a title"] },
    });
  });

  test("CRLF and a byte-order mark change nothing", () => {
    for (const file of [LEGACY, vtu(square(2))])
      expect(diff(file, `\ufeff${file.replaceAll("\n", "\r\n")}`)).toMatchObject({
        same: true,
        format: "vtk",
      });
  });

  test("a last group of base64 may be filled with data", () => {
    const file = vtu({ points: [], cells: [] }).replace(
      "<Piece",
      `<FieldData><DataArray type="UInt8" Name="n" format="binary">AQAAAA==BwAA</DataArray></FieldData><Piece`,
    );
    expect(read(file).n.values).toEqual([7]);
    expect(() => read(file.replace("BwAA", "BwAAAAAA"))).toThrow("more follow");
  });
});

describe("comparing", () => {
  const base = vtu(square(2));

  test("a difference is named by its point or cell", () => {
    const tst = vtu(square(2, (x, y) => 1 + x + 10 * y + (x > 0.7 && y > 0.7 ? 1 : 1e-13)));
    expect(diff(base, tst).variables?.map(({ worst }) => worst.path)).toEqual([
      "T at point 8 (1, 1)",
      "p at cell 3 (0.75, 0.75)",
    ]);
  });

  test.each([
    ["a name", 'Name="T"', 'Name="U"'],
    ["a type", 'type="Float64" Name="p"', 'type="Float32" Name="p"'],
    ["a cell's type", ">9 9 9 9<", ">9 9 9 8<"],
    ["a corner", ">0 1 4 3", ">0 1 3 4"],
    ["an attribute", 'Name="T"', 'Name="T" units="K"'],
    ["an unknown element", "<Cells>", "<Time>3</Time><Cells>"],
  ])("%s that changes is a difference", (_, old, fresh) => {
    expect(base).toContain(old);
    expect(diff(base, base.replace(old, fresh)).same).toBe(false);
  });

  test("comments and ranges are not compared", () => {
    expect(
      notes(
        base,
        base.replace('Name="T"', 'Name="T" RangeMin="1"').replace("<Piece", "<!-- today --><Piece"),
      ),
    ).toEqual([]);
  });

  test("digits that a Float32 cannot hold still count", () => {
    const single = (text) => LEGACY.replace("T double", "T float").replace(" 11 ", ` ${text} `);
    expect(diff(single("11.00000001"), single("11.00000009")).same).toBe(false);
    expect(diff(single("11.00000001"), single("11.000000011")).same).toBe(true);
  });
});

describe("settings for lines", () => {
  const retitled = LEGACY.replace("a title", "a title of today");

  test("keep an ASCII file a text, unless others ask for arrays", () => {
    const rules = [{ lines: "^a title", ignore: true }];
    expect(diff(LEGACY, retitled, { rules })).toMatchObject({ same: true, format: "text" });
    expect(diff(LEGACY, LEGACY.replace("6.5", "6.6"), { tolerance: { digits: 1 } })).toMatchObject({
      same: true,
      format: "text",
    });
    expect(diff(LEGACY, retitled, { rules: [{ lines: "^elapsed", ignore: true }] })).toMatchObject({
      same: false,
      format: "vtk",
    });
    expect(diff(LEGACY, retitled, { rules: [...rules, { variable: "title", ignore: true }] })).toMatchObject({
      same: true,
      format: "vtk",
    });
  });

  test("never make a text of packed data", () => {
    expect(diff(appended([1]), appended([2]), { tolerance: { digits: 1 } }).format).toBe("vtk");
  });

  test("a filter that leaves the file whole applies to it, without a warning", () => {
    const dated = (day) => ({ "a.in": `cat <<'END'\n${LEGACY.replace("a title", `day ${day}`)}END` });
    const project = suite(dated(1), { filters: [{ mask: "day \\d+" }] });
    project.run("run", "--update");
    project.put(dated(2));
    expect(project.report()).toMatchObject({ verdicts: { a: "pass" }, warnings: [] });
  });

  test("a file that filters have cut is compared as text", () => {
    const project = suite({ "a.in": `cat <<'END'\n${LEGACY}END` }, { filters: [{ drop: "^a title" }] });
    project.run("run");
    project.run("accept");
    project.put({ "a.in": `cat <<'END'\n${retitled.replace("6.5", "6.50000000001")}END` });
    expect(project.verdicts()).toEqual({ a: "pass" });
  });
});

describe("bad files", () => {
  test.each([
    [vtu(square(1)).slice(0, -30), "cut short"],
    [LEGACY.slice(0, -5), "cut short"],
    [LEGACY.replace("POINTS 4", "POINTS 400000000000"), "cut short"],
    [LEGACY.replace("4 0 1 3 2", "4 0 1 3 7"), "should be a whole number from 0 to 3"],
    [LEGACY.replace(" 11 ", " *** "), 'file:14: "***" in the array "T" is not a number'],
    [appended([1, 2], { declared: 4e9 }), "declares 4000000004 bytes"],
    [appended([1, 2], { last: 2e9 }), "it has 16 bytes, and should have 16000000008"],
    [packed(square(1), "Zstd", deflateSync), "vtkZstdDataCompressor"],
    [
      packed(square(1), "ZLib", (bytes) => deflateSync(Buffer.concat([bytes, bytes]))),
      "holds more than it declares",
    ],
    [packed(square(20), "ZLib", () => Buffer.alloc(1)), "which cannot be"],
  ])("are refused with the cause (%#)", (file, cause) => {
    expect(() => read(file)).toThrow(cause);
  });

  test("a block that unpacks past the limit is refused unread", () => {
    const data = Buffer.concat([Buffer.from(Uint32Array.of(1, 2 ** 31, 0, 3e5).buffer), Buffer.alloc(3e5)]);
    expect(() => read(lzma.replace(XZ, data.toString("base64")))).toThrow("past the limit of 1 GiB");
  });

  test("damage is read or refused", () => {
    const mesh = square(1);
    const files = [
      LEGACY,
      vtu(mesh),
      packed(mesh, "ZLib", deflateSync),
      packed(mesh, "LZ4", lz4),
      lzma,
      appended([1, 2]),
    ];
    fuzzReader(
      openVtk,
      files.map((file) => Buffer.from(file)),
      { runs: 800 },
    );
  });
});
