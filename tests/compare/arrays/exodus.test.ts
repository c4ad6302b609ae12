import { expect, test } from "vitest";
import type { OpenDataset } from "../../../harness/compare/arrays/dataset.ts";
import { countOf } from "../../../harness/compare/arrays/limits.ts";
import { ExodusMesh } from "../../../harness/compare/arrays/readers/exodus/mesh.ts";
import { openHdf5OrNetcdf } from "../../../harness/compare/arrays/readers/netcdf/open.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { ByteReader } from "../../../harness/compare/input/byte-reader.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { exodusStrip, type NetcdfContent, netcdf } from "../../support/netcdf.ts";

const strip = netcdf(exodusStrip());
const variableOf = (name) =>
  openHdf5OrNetcdf(ByteReader.of("strip.e", strip), {}).variables.find((each) => each.name === name);

function after(change: (content: NetcdfContent) => unknown): Buffer {
  const content = exodusStrip();
  change(content);
  return netcdf(content);
}
const agrees = (bytes) => compareSync({ bytes: strip }, { bytes }).same;

test("results, blocks and sets have the names that users know", () => {
  const read = readAll(openHdf5OrNetcdf, strip, {}, 3);
  expect(read).toMatchObject({
    time: { values: [0, 0.5] },
    temp: { shape: [2, 10] },
    stress: { shape: [2, 4], values: [10, 11, 12, 13, 20, 21, 22, 23] },
    "damage/steel": { values: [0, 1, 0, 1] },
    "damage/30": { values: [3, 3] },
    energy: { values: [1, 3] },
    "global/temp": { values: [2, 4] },
    "blocks/20/connectivity": { values: [5, 7, 8, 6] },
    "nodesets/left/nodes": { values: [1, 2] },
    "nodesets/left/flux": { values: [1, 1.5, 2, 2.5] },
    "sidesets/7/sides": { values: [1, 3] },
    "sidesets/7/factors": { shape: [2, 2] },
  });
  expect(Object.keys(read).filter((name) => /^(vals_|name_|info_)/.test(name))).toEqual([]);
});

test.each([
  ["temp", 13, "temp at node 404 (0.5, 0.25), step 2"],
  ["stress", 2, "stress at element 13 (1.25, 0.125) of block 20, step 1"],
  ["damage/30", 1, "damage/30 at element 14 (1.75, 0.125) of block 30, step 2"],
  ["energy", 1, "energy at step 2"],
  ["nodesets/left/flux", 1, "nodesets/left/flux at node 402 (0, 0.25), step 1"],
  ["coordx", 2, "coordx at node 403 (0.5, 0)"],
])("a value of %s has a place", (name, index, place) => {
  expect(variableOf(name)?.placeOf?.(index)).toBe(place);
});

test("the mesh has the points, and the cells of all blocks", () => {
  const { mesh, ...axis } = variableOf("damage/30")?.onMesh ?? expect.fail("no mesh");
  expect(axis).toEqual({ over: "cells", axis: 1, first: 3 });
  expect([...mesh.points().subarray(9, 12)]).toEqual([0.5, 0.25, 0]);
  expect([...mesh.cells().offsets]).toEqual([0, 4, 8, 12, 16]);
  expect([...mesh.cells().connectivity.subarray(12)]).toEqual([6, 8, 9, 7]);
});

test("a mesh that is too large to hold is refused unread", () => {
  const huge = { shape: [2 ** 32, 4], read: () => expect.fail("it was read") };
  const blocks = [{ first: 0, length: 2 ** 32, connectivity: huge }];
  const mesh = new ExodusMesh({ fileName: "a.e", coordinates: [huge], blocks } as never);
  expect(() => mesh.points()).toThrow(/a\.e: the mesh unpacks to \d+ bytes, past the limit/);
  expect(() => mesh.cells()).toThrow(/a\.e: the mesh unpacks to \d+ bytes, past the limit/);
});

test("stamps, the file's own path and the order of results are no difference", () => {
  const rewritten = after(({ variables, attributes, dimensions }) => {
    Object.assign(attributes ?? {}, { title: "/runs/7/strip_out.e", api_version: Float32Array.of(9) });
    Object.assign(dimensions, { len_name: 256, num_info: 2 });
    Object.assign(variables, {
      info_records: [
        ["num_info", "len_line"],
        ["run on", "Friday"],
      ],
      name_glo_var: [
        ["num_glo_var", "len_name"],
        ["temp\0junk", "energy"],
      ],
      vals_glo_var: [["time_step", "num_glo_var"], Float64Array.of(2, 1, 4, 3)],
    });
  });
  expect(agrees(rewritten)).toBe(true);
});

test("a title that a person wrote is compared", () => {
  const titled = (title) => ({
    bytes: after(({ attributes }) => Object.assign(attributes ?? {}, { title })),
  });
  expect(compareSync(titled("A hot strip"), titled("A cold strip")).same).toBe(false);
});

test("a change to any stored value but a stamp is a difference", () => {
  const unseen = Object.entries(exodusStrip().variables).flatMap(([name, [, values]]) =>
    [...values.keys()].flatMap((at) => {
      const changed = after(({ variables }) => {
        variables[name]?.[1].fill(((values[at] as number) + 1) as never, at, at + 1);
      });
      return agrees(changed) ? name : [];
    }),
  );
  expect(unseen).toEqual(["info_records"]);
});

test("damaged files are read or refused, with their places and their mesh", () => {
  const openAndPlace: OpenDataset = (input, settings) => {
    const dataset = openHdf5OrNetcdf(input, settings);
    for (const each of dataset.variables)
      if (countOf(each.shape) > 0) each.placeOf?.(countOf(each.shape) - 1);
    const mesh = dataset.variables.find(({ onMesh }) => onMesh)?.onMesh?.mesh;
    mesh?.points();
    mesh?.cells();
    return dataset;
  };
  fuzzReader(openAndPlace, [strip, netcdf(exodusStrip(), 5)], { runs: 600 });
});

test("a mesh in another order agrees on request, and a change in it is still seen", () => {
  const shuffled = () => exodusStrip({ nodes: [7, 1, 9, 0, 3, 2, 8, 5, 4, 6], elements: [1, 0, 2, 3] });
  const matches = (content) =>
    compareSync({ bytes: strip }, { bytes: netcdf(content) }, { matchMesh: true }).same;
  expect([agrees(netcdf(shuffled())), matches(shuffled())]).toEqual([false, true]);
  const changed = [
    "vals_nod_var1",
    "vals_elem_var2eb1",
    "vals_nset_var1ns1",
    "node_ns1",
    "side_ss1",
    "dist_fact_ss1",
    "connect1",
  ];
  for (const name of changed) {
    const content = shuffled();
    const values = content.variables[name]?.[1] as Int32Array;
    values.fill(Number(values[0]) + 1, 0, 1);
    expect(matches(content), name).toBe(false);
  }
});

test("a block that lists no nodes, as one of polyhedra, cannot be matched", () => {
  const bare = (title) => ({
    bytes: after(({ variables, attributes }) => {
      delete variables.connect2;
      Object.assign(attributes ?? {}, { title });
    }),
  });
  expect(compareSync(bare("a.e"), bare("b.e")).same).toBe(true);
  expect(() => compareSync(bare("a.e"), bare("b.e"), { matchMesh: true })).toThrow(
    "block 20 does not list the nodes",
  );
});

test("a vector that meshio wrote moves with its nodes under matchMesh", () => {
  const inOrder = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const file = (nodes, owners) => {
    const content = exodusStrip({ nodes });
    Object.assign(content.dimensions, { rows: 10, components: 2 });
    const values = Float64Array.from([1, 2].flatMap((step) => owners.flatMap((node) => [step, node])));
    content.variables.vals_nod_var1 = [["time_step", "rows", "components"], values];
    return { bytes: netcdf(content) };
  };
  const reversed = (owners) =>
    compareSync(file(inOrder, inOrder), file(inOrder.toReversed(), owners), { matchMesh: true });
  expect(reversed(inOrder.toReversed()).same).toBe(true);
  expect(reversed(inOrder).worst.path).toBe("temp[1] at node 401 (0, 0), step 1");
});
