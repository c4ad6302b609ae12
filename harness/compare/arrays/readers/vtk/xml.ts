// VTK's XML formats: .vtu, .vtp, .vti, .vtr and .vts.
import { joinedCells, listedCells, POLY_TYPES, sameType } from "./cells.ts";
import { held } from "./column.ts";
import { quoted, type VtkFile } from "./file.ts";
import {
  addNote,
  type Cells,
  type DataArray,
  dataArray,
  type Fault,
  type Geometry,
  type Grid,
  type Piece,
} from "./grid.ts";
import { FaceLister } from "./polyhedra.ts";
import { Extent, NO_ROTATION } from "./structured.ts";
import { XmlArrays } from "./xml-arrays.ts";
import { noteRest, take, takeChildren, takeCount, takeNumbers } from "./xml-notes.ts";
import { type Element, readTree } from "./xml-tree.ts";

export const XML_KINDS = ["UnstructuredGrid", "PolyData", "ImageData", "RectilinearGrid", "StructuredGrid"];

export function readXml(file: VtkFile): Grid {
  return new XmlReader(file, readTree(file)).read();
}

/** What a .pvtu or the like says of the whole, as a grid without pieces. */
export function readXmlIndex(file: VtkFile): Grid {
  const root = readTree(file);
  const type = root.attributes.get("type") ?? "";
  const kind = type.replace(/^P(?=[A-Z])/, "");
  root.attributes.set("type", kind);
  for (const body of root.children.filter(({ name }) => name === type)) {
    body.name = kind;
    take(body, "GhostLevel");
    // These only repeat what the pieces hold.
    takeChildren(body, "Piece", "PPointData", "PCellData", "PPoints", "PCells", "PCoordinates");
  }
  return new XmlReader(file, root).read();
}

class XmlReader {
  readonly #arrays: XmlArrays;
  readonly #grid: Grid;
  #image: [origin: number[], spacing: number[], direction: number[]] = [[], [], []];

  constructor(
    private readonly file: VtkFile,
    private readonly root: Element,
  ) {
    const kind = take(root, "type") ?? "";
    if (!XML_KINDS.includes(kind))
      throw this.#faultAt(root)(`a VTK file of the type ${quoted(kind)} has no arrays to read`);
    take(root, "version");
    this.#arrays = new XmlArrays(file, root);
    this.#grid = { kind, pieces: [], fieldData: [], notes: new Map() };
  }

  read(): Grid {
    const { root } = this;
    const grid = this.#grid;
    const [body, second] = takeChildren(root, grid.kind);
    if (!body || second) throw this.#faultAt(second ?? root)(`it should have one <${grid.kind}>`);
    const fault = this.#faultAt(body);
    if (grid.kind === "ImageData") {
      this.#image = [
        takeNumbers(body, "Origin", 3, fault) ?? [0, 0, 0],
        takeNumbers(body, "Spacing", 3, fault) ?? [1, 1, 1],
        takeNumbers(body, "Direction", 9, fault) ?? NO_ROTATION,
      ];
    }
    const whole = takeNumbers(body, "WholeExtent", 6, fault);
    if (whole) grid.notes.set("WholeExtent", whole.join(" "));
    const pieces = takeChildren(body, "Piece");
    grid.fieldData = [root, body, ...pieces].flatMap((element) => this.#data(element, "FieldData"));
    grid.pieces = pieces.map((piece) => this.#piece(piece));
    noteRest(this.file, body, grid.kind, grid.notes);
    noteRest(this.file, root, "", grid.notes);
    return grid;
  }

  #faultAt({ at }: Element): Fault {
    return (text) => this.file.fault(text, at);
  }

  #piece(piece: Element): Piece {
    const isStructured = !["UnstructuredGrid", "PolyData"].includes(this.#grid.kind);
    const geometry = isStructured ? this.#structured(piece) : this.#unstructured(piece);
    const { points, cells } = geometry;
    const pointData = this.#data(piece, "PointData", points.length / points.components);
    const cellData = this.#data(piece, "CellData", cells.ends.length);
    noteRest(this.file, piece, "Piece", this.#grid.notes);
    return { ...geometry, pointData, cellData };
  }

  /** The arrays in the children of this name. An attribute such as `Scalars="T"` gives one of them a role. */
  #data(parent: Element, name: string, tuples?: number): DataArray[] {
    return takeChildren(parent, name).flatMap((section) => {
      const arrays = takeChildren(section, "DataArray", "Array").map((array) =>
        this.#arrays.read(array, tuples),
      );
      for (const role of [...section.attributes.keys()].sort()) {
        const array = arrays.find((array) => array.name === section.attributes.get(role));
        if (!array) continue;
        addNote(array.notes, "role", role);
        take(section, role);
      }
      noteRest(this.file, section, name, this.#grid.notes);
      return arrays;
    });
  }

  #points(piece: Element, count: number): DataArray {
    const [points, second] = this.#data(piece, "Points", count);
    if (second || (!points && count > 0)) throw this.#faultAt(piece)("<Points> should have one array");
    return {
      ...(points ?? dataArray("", 3, { ...held(new Float32Array()), type: "float32" })),
      name: "points",
    };
  }

  #structured(piece: Element): Geometry {
    const fault = this.#faultAt(piece);
    const bounds = takeNumbers(piece, "Extent", 6, fault);
    if (!bounds) throw fault("<Piece> lacks its Extent");
    const extent = new Extent(bounds, fault);
    if (this.#grid.kind === "ImageData") return extent.withSpacing(...this.#image);
    if (this.#grid.kind === "RectilinearGrid") return extent.withAxes(this.#data(piece, "Coordinates"));
    return extent.withPoints(this.#points(piece, extent.pointCount));
  }

  #unstructured(piece: Element): Geometry {
    const pointCount = takeCount(piece, "NumberOfPoints", this.#faultAt(piece)) ?? 0;
    const points = this.#points(piece, pointCount);
    if (this.#grid.kind !== "PolyData") return { points, cells: this.#cells(piece, "Cells", pointCount) };
    const lists = Object.entries(POLY_TYPES).map(([name, type]) =>
      this.#cells(piece, name, pointCount, type),
    );
    // Some writers give this beside the counts of the lists.
    take(piece, "NumberOfCells");
    return { points, cells: joinedCells(lists) };
  }

  #cells(piece: Element, list: string, pointCount: number, type?: number): Cells {
    const fault = this.#faultAt(piece.children.find(({ name }) => name === list) ?? piece);
    const count = takeCount(piece, `NumberOf${list}`, fault) ?? 0;
    const arrays = this.#data(piece, list);
    const has = (wanted: string) => arrays.some(({ name }) => name === wanted);
    const array = (wanted: string, length?: number) => {
      const [found] = has(wanted)
        ? arrays.splice(
            arrays.findIndex(({ name }) => name === wanted),
            1,
          )
        : [];
      if (!found && count > 0) throw fault(`<${list}> lacks the array "${wanted}"`);
      if (found && length !== undefined && found.length !== length)
        throw fault(`the array "${wanted}" has ${found.length} values, and should have ${length}`);
      for (const [key, text] of found?.notes ?? []) this.#grid.notes.set(`${list}/${wanted}/${key}`, text);
      return found ?? held(new Float64Array());
    };
    const stored = {
      ends: array("offsets", count),
      points: array("connectivity"),
      types: type === undefined ? array("types", count) : sameType(count, type),
    };
    const cells = listedCells(stored, pointCount, fault);
    const lister = new FaceLister(pointCount, fault);
    if (has("faces")) cells.faces = lister.ofStream(array("faces"), array("faceoffsets", count));
    else if (has("face_connectivity")) {
      const faces = [array("face_connectivity"), array("face_offsets")] as const;
      cells.faces = lister.ofLists(
        ...faces,
        array("polyhedron_to_faces"),
        array("polyhedron_offsets", count),
      );
    }
    for (const other of arrays) this.#grid.fieldData.push({ ...other, name: `${list}/${other.name}` });
    return cells;
  }
}
