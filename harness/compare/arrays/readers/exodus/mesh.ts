// The nodes and elements of an Exodus file, and what to call each.
import { InputError } from "../../../../support/errors.ts";
import type { Mesh } from "../../dataset.ts";
import { checkUnpackedSize, countOf } from "../../limits.ts";
import type { NetcdfVariable } from "../netcdf/netcdf-file.ts";
import { type Entity, numbersIn } from "./entities.ts";

export interface Block extends Entity {
  /** The number of its first element, from 0. */
  first: number;
  length: number;
  connectivity?: NetcdfVariable;
  /** How many nodes each element has, in a block of polygons. */
  nodeCounts?: NetcdfVariable;
}

export interface MeshParts {
  fileName: string;
  coordinates: NetcdfVariable[];
  blocks: Block[];
  /** The IDs by which people know the nodes and the elements. */
  nodeIds?: NetcdfVariable;
  elementIds?: NetcdfVariable;
}

/** Enough to tell neighbours apart, and few enough to hide the last bits. */
const PLACE_DIGITS = 7;

export class ExodusMesh implements Mesh {
  private readonly starts = new Map<Block, Uint32Array>();
  private readonly nodes: number;

  constructor(private readonly parts: MeshParts) {
    this.nodes = parts.coordinates[0]?.shape[0] ?? 0;
  }

  points(): Float64Array {
    this.checkRoomFor(3 * this.nodes);
    const points = new Float64Array(3 * this.nodes);
    for (const [axis, variable] of this.parts.coordinates.entries()) {
      const values = numbersIn(variable);
      for (let node = 0; node < this.nodes; node++) points[3 * node + axis] = values[node] as number;
    }
    return points;
  }

  cells(): { offsets: Uint32Array; connectivity: Uint32Array } {
    const { blocks } = this.parts;
    const bare = blocks.find(({ length, connectivity }) => length > 0 && !connectivity);
    if (bare) throw this.fault(bare, "does not list the nodes of its elements");
    const cells = blocks.reduce((sum, { length }) => sum + length, 0);
    const corners = blocks.reduce((sum, block) => sum + countOf(block.connectivity?.shape ?? [0]), 0);
    this.checkRoomFor(Math.max(cells, corners));
    const [offsets, connectivity] = [new Uint32Array(cells + 1), new Uint32Array(corners)];
    let filled = 0;
    for (const block of blocks) {
      for (let at = 1; at <= block.length; at++) offsets[block.first + at] = filled + this.startOf(block, at);
      for (const node of block.connectivity ? numbersIn(block.connectivity) : []) {
        if (!this.hasNode(node))
          throw this.fault(block, `has the node ${node}, and the mesh has ${this.nodes}`);
        connectivity[filled++] = node - 1;
      }
    }
    return { offsets, connectivity };
  }

  /** Where each polygon of a block starts in its connectivity. */
  runsOf(block: Block): Uint32Array {
    let starts = this.starts.get(block);
    if (starts) return starts;
    this.checkRoomFor(block.length);
    starts = new Uint32Array(block.length + 1);
    let total = 0;
    for (const [at, count] of (block.nodeCounts ? numbersIn(block.nodeCounts) : []).entries()) {
      total += count >= 0 ? count : Number.NaN;
      starts[at + 1] = total;
    }
    if (total !== block.connectivity?.shape[0])
      throw this.fault(block, "has counts of nodes that do not fit its connectivity");
    this.starts.set(block, starts);
    return starts;
  }

  /** Such as `node 412 (0.5, 0.25)`, for an index from 0. */
  nodeName(node: number): string {
    return `node ${idOf(node, this.parts.nodeIds)}${this.middleOf([node + 1])}`;
  }

  /** Such as `element 12 (0.5, 0.25) of block steel`. */
  elementName(element: number): string {
    const name = `element ${idOf(element, this.parts.elementIds)}`;
    const block = this.parts.blocks.find(({ first, length }) => element >= first && element < first + length);
    if (!block) return name;
    const [from, to] = [
      this.startOf(block, element - block.first),
      this.startOf(block, element - block.first + 1),
    ];
    const nodes = block.connectivity ? [...numbersIn(block.connectivity, from, to - from)] : [];
    return `${name}${this.middleOf(nodes)} of block ${block.label}`;
  }

  /** The numbers of a mesh are held whole, and are read as doubles. */
  private checkRoomFor(numbers: number): void {
    checkUnpackedSize({ name: this.parts.fileName }, 8 * numbers, "the mesh");
  }

  private startOf(block: Block, element: number): number {
    return block.nodeCounts
      ? (this.runsOf(block)[element] ?? 0)
      : element * (block.connectivity?.shape[1] ?? 0);
  }

  private middleOf(nodes: number[]): string {
    if (nodes.length === 0 || !nodes.every((node) => this.hasNode(node))) return "";
    const middle = this.parts.coordinates.map((axis) => {
      const sum = nodes.reduce((total, node) => total + (numbersIn(axis, node - 1, 1)[0] ?? 0), 0);
      return Number((sum / nodes.length).toPrecision(PLACE_DIGITS));
    });
    return ` (${middle.join(", ")})`;
  }

  private hasNode(number: number): boolean {
    return Number.isInteger(number) && number >= 1 && number <= this.nodes;
  }

  private fault(block: Block, fault: string): InputError {
    return new InputError(`its block ${block.label} ${fault}`, { file: this.parts.fileName });
  }
}

function idOf(index: number, ids?: NetcdfVariable): number {
  const isKnown = ids && Number.isInteger(index) && index >= 0 && index < countOf(ids.shape);
  return isKnown ? (numbersIn(ids, index, 1)[0] ?? 0) : index + 1;
}
