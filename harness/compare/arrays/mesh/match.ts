// The setting `matchMesh`: puts two datasets in one order of points and cells. Coordinates, connectivity and sets are
// still compared afterwards, so a wrong match can only make a comparison fail.
import type { Work } from "../../input/byte-reader.ts";
import type { Dataset, Mesh, Variable } from "../dataset.ts";
import { findPartners, type Partners, partnersInOrder } from "./partners.ts";
import { type Ordering, rangeOf, reordered } from "./reorder.ts";
import { findSites, haveOneOrder } from "./sites.ts";
import { Mismatch, type Over, TwoMeshes } from "./two-meshes.ts";

export interface Matched {
  base: Dataset;
  tst: Dataset;
  /** Why there is no match. The datasets then hold only what does not lie on the mesh. */
  fault?: string;
}

export const meshOf = ({ variables }: Dataset): Mesh | undefined =>
  variables.find(({ onMesh }) => onMesh)?.onMesh?.mesh;

/** `files` are the names of the two, for errors. */
export function* matchMeshes(base: Dataset, tst: Dataset, files: [string, string]): Work<Matched> {
  const [baseMesh, tstMesh] = [meshOf(base), meshOf(tst)];
  if (!baseMesh || !tstMesh) return { base, tst };
  try {
    const firstNumber = base.variables.find(({ refersTo }) => refersTo)?.refersTo?.from ?? 0;
    const meshes = new TwoMeshes(baseMesh, tstMesh, firstNumber);
    checkWithinMesh(base, meshes.inBase);
    checkWithinMesh(tst, meshes.inTst);
    const [ofBase, ofTst] = orderingsOf(meshes, yield* partnersOf(meshes, blocksOf(meshes, base, tst)));
    yield;
    return {
      base: reordered(base, baseMesh, ofBase, files[0]),
      tst: reordered(tst, tstMesh, ofTst, files[1]),
    };
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const isOffMesh = ({ onMesh, refersTo, inSet, isNumbering }: Variable) =>
      !(onMesh ?? refersTo ?? inSet ?? isNumbering);
    const offMesh = (dataset: Dataset) => ({ ...dataset, variables: dataset.variables.filter(isOffMesh) });
    const fault = `the meshes cannot be matched, so nothing on them was compared: ${error.message}`;
    return { base: offMesh(base), tst: offMesh(tst), fault };
  }
}

/** Values past the end of the mesh would have no place in the shared order, and so would go unchecked. */
function checkWithinMesh({ variables }: Dataset, counts: Record<Over, number>): void {
  for (const variable of variables) {
    const { name, onMesh } = variable;
    if (!onMesh) continue;
    const { over } = onMesh;
    const [first, count] = rangeOf(variable, onMesh);
    if (first + count > counts[over])
      throw new Mismatch(`${name} has values for ${first + count} ${over}, and its mesh has ${counts[over]}`);
  }
}

function* partnersOf(meshes: TwoMeshes, blocks: Uint32Array): Work<Partners> {
  let stray: string | undefined;
  try {
    const sites = yield* findSites(meshes);
    stray = sites.stray;
    return findPartners(meshes, sites.of, blocks);
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    // Points that nothing tells apart are no obstacle where both files have one order.
    if (!stray && haveOneOrder(meshes)) return partnersInOrder(meshes);
    throw stray ? new Mismatch(`${error.message}; ${stray}`) : error;
  }
}

/** For each cell, a number that it shares with those that the same variables have values for. */
function blocksOf({ inBase, inBoth }: TwoMeshes, base: Dataset, tst: Dataset): Uint32Array {
  const cellsOf = (variable?: Variable) =>
    variable?.onMesh?.over === "cells" ? rangeOf(variable, variable.onMesh) : undefined;
  const partners = new Map(tst.variables.map((variable) => [variable.name, variable]));
  const blocks = new Uint32Array(inBoth.cells);
  const seen = new Set<string>();
  let count = 0;
  for (const variable of base.variables) {
    const [a, b] = [cellsOf(variable), cellsOf(partners.get(variable.name))];
    if (!a || !b || seen.has(String([a, b]))) continue;
    seen.add(String([a, b]));
    const renamed = new Map<number, number>();
    for (const [first, length] of [a, [inBase.cells + b[0], b[1]] as const]) {
      for (let cell = first; cell < first + length; cell++) {
        const old = blocks[cell] as number;
        if (!renamed.has(old)) renamed.set(old, ++count);
        blocks[cell] = renamed.get(old) as number;
      }
    }
  }
  return blocks;
}

/** The shared order is the baseline's. After it come the copies that only the result's pieces have. */
function orderingsOf({ inBase }: TwoMeshes, { of, originals }: Partners): [base: Ordering, tst: Ordering] {
  const ordersOf = (over: Over) => {
    const [partners, first] = [of[over], inBase[over]];
    const isTaken = new Uint8Array(partners.length);
    for (const partner of partners.subarray(0, first)) isTaken[partner] = 1;
    const listed = new Uint32Array(partners.length).map((_, item) => item).filter((item) => !isTaken[item]);
    const inBaseline = (item: number) => (item < first ? item : (partners[item] as number));
    return {
      base: listed.map(inBaseline),
      tst: listed.map((item) => (item < first ? (partners[item] as number) : item) - first),
    };
  };
  const [points, cells] = [ordersOf("points"), ordersOf("cells")];
  const cellNumbers = Uint32Array.from(of.cells).map((partner, cell) => Math.min(partner, cell));
  return [
    {
      order: { points: points.base, cells: cells.base },
      numbers: { points: originals.subarray(0, inBase.points), cells: cellNumbers.subarray(0, inBase.cells) },
    },
    {
      order: { points: points.tst, cells: cells.tst },
      numbers: { points: originals.subarray(inBase.points), cells: cellNumbers.subarray(inBase.cells) },
    },
  ];
}
