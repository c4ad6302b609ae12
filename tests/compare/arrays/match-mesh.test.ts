import fc from "fast-check";
import { expect, test } from "vitest";
import { compareSync } from "../../../harness/compare/index.ts";
import { exodusStrip, netcdf } from "../../support/netcdf.ts";
import { newProject } from "../../support/project.ts";
import { square, vtu } from "../../support/vtk.ts";

const diff = (base, tst, options = {}) =>
  compareSync(
    { text: vtu(base) },
    { text: vtu(tst) },
    { matchMesh: true, tolerance: { abs: 1e-9 }, ...options },
  );
const noteOn = (base, tst) => diff(base, tst).differences[0]?.note;

/** These points and cells of a mesh, in this order. */
function picked({ points, cells, pointData, cellData }, pointOrder, cellOrder) {
  return {
    points: pointOrder.map((point) => points[point]),
    cells: cellOrder.map((cell) => cells[cell].map((point) => pointOrder.indexOf(point))),
    pointData: { T: pointOrder.map((point) => pointData.T[point]) },
    cellData: { p: cellOrder.map((cell) => cellData.p[cell]) },
  };
}

const reversed = (mesh) => picked(mesh, [...mesh.points.keys()].reverse(), [...mesh.cells.keys()].reverse());
const piece = (mesh, cells) => picked(mesh, [...new Set(cells.flatMap((cell) => mesh.cells[cell]))], cells);

/** A square in which each of these cells has its own copy of a corner, with another value. */
function cracked(corners) {
  const mesh = square(3);
  for (const [cell, corner] of corners) {
    const point = mesh.cells[cell][corner];
    mesh.cells[cell][corner] = mesh.points.push(mesh.points[point]) - 1;
    mesh.pointData.T.push(100 + mesh.points.length);
  }
  return piece(mesh, [...mesh.cells.keys()]);
}

const orderOf = ({ length }) => fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
const corner = fc.tuple(fc.nat(8), fc.nat(3));
const shuffledPairs = fc
  .array(corner, { maxLength: 20 })
  .map(cracked)
  .chain((mesh) =>
    fc.tuple(orderOf(mesh.points), orderOf(mesh.cells)).map((orders) => [mesh, picked(mesh, ...orders)]),
  );
const holds = (property) => fc.assert(property, { seed: 17, numRuns: 60 });

test("any order passes, with noise and with coincident points", () =>
  holds(
    fc.property(shuffledPairs, ([base, tst]) => {
      const points = tst.points.map((point, at) => point.map((value) => value + 1e-11 * Math.sin(at)));
      return diff(base, { ...tst, points }).same;
    }),
  ));

test("two points that trade their values fail, even in one place", () =>
  holds(
    fc.property(shuffledPairs, fc.nat(), ([base, tst], pick) => {
      const { T } = tst.pointData;
      const a = pick % T.length;
      const twin = tst.points.findIndex((point, at) => at !== a && point === tst.points[a]);
      const b = twin < 0 ? (a + 1) % T.length : twin;
      return !diff(base, { ...tst, pointData: { T: T.with(a, T[b]).with(b, T[a]) } }).same;
    }),
  ));

test("a cell that takes another point fails, even one in the same place with the same value", () =>
  holds(
    fc.property(shuffledPairs, corner, ([base, tst], [cell, at]) => {
      const old = tst.cells[cell][at];
      const twin = tst.points.findIndex((point, other) => other !== old && point === tst.points[old]);
      const cells = tst.cells.with(
        cell,
        tst.cells[cell].with(at, twin < 0 ? (old + 1) % tst.points.length : twin),
      );
      const level = (mesh) => ({ ...mesh, pointData: { T: mesh.points.map(() => 1) } });
      return !diff(level(base), level({ ...tst, cells })).same;
    }),
  ));

test("it happens only on request, and names the baseline's point", () => {
  const tst = reversed(square(2));
  expect(diff(square(2), tst, { matchMesh: false }).same).toBe(false);
  tst.pointData.T[1] += 1;
  expect(diff(square(2), tst).worst?.path).toBe("T at point 7 (0.5, 1)");
});

test("a point that has moved is matched, and its coordinates then fail", () => {
  const tst = reversed(square(2));
  tst.points[4] = [0.5001, 0.5];
  expect(noteOn(square(2), tst)).toMatch(/^mesh\/points: 1 of 27 values/);
});

test("another mesh fails with the reason", () => {
  expect(noteOn(square(2), square(3))).toMatch(
    /^the meshes cannot be matched, so nothing on them was compared: /,
  );
  const turned = square(2);
  turned.cells[0].reverse();
  expect(noteOn(square(2), turned)).toContain("cell 0 (0.25, 0.25) has no partner");
});

test("pieces may be cut in another way, and every copy of a point is compared", () => {
  const mesh = square(2);
  const [rows, columns] = [
    [
      [0, 1],
      [2, 3],
    ],
    [[3, 1], [0], [2]],
  ].map((cut) => cut.map((cells) => piece(mesh, cells)));
  expect([diff(mesh, rows).same, diff(rows, mesh).same, diff(rows, columns).same]).toEqual([
    true,
    true,
    true,
  ]);
  for (const { pointData } of columns) {
    for (const at of pointData.T.keys()) {
      const old = pointData.T[at];
      pointData.T[at]++;
      expect([diff(rows, columns).same, diff(columns, mesh).same]).toEqual([false, false]);
      pointData.T[at] = old;
    }
  }
});

test("points that nothing tells apart are paired only where the files have one order", () => {
  const cloud = (xs, T) => ({ points: xs.map((x) => [x]), cells: [], pointData: { T } });
  expect(diff(cloud([0, 0, 1], [1, 2, 3]), cloud([0, 0, 1], [1, 2, 3 + 1e-12])).same).toBe(true);
  expect(diff(cloud([0, 0, 1], [1, 2, 3]), cloud([0, 0, 1], [2, 1, 3])).same).toBe(false);
  expect(noteOn(cloud([0, 0, 1], [1, 2, 3]), cloud([1, 0, 0], [3, 1, 2]))).toContain(
    "nothing tells them apart",
  );
});

test("Exodus nodes and elements are matched, and their sets with them", () => {
  const tst = exodusStrip({ nodes: [7, 1, 9, 4, 0, 2, 8, 3, 6, 5], elements: [1, 0, 2, 3] });
  const against = (matchMesh) =>
    compareSync({ bytes: netcdf(exodusStrip()) }, { bytes: netcdf(tst) }, { matchMesh });
  expect([against(false).same, against(true).same]).toEqual([false, true]);
  for (const name of [
    "vals_nod_var1",
    "vals_nset_var1ns1",
    "node_ns1",
    "side_ss1",
    "dist_fact_ss1",
    "connect1",
  ]) {
    const [, values] = tst.variables[name];
    values[0]++;
    expect(against(true).same, name).toBe(false);
    values[0]--;
  }
});

test("a .pvtu is one mesh, on any number of ranks", () => {
  const mesh = square(2);
  const timed = (text, time) =>
    text.replace(
      "<Piece",
      `<FieldData><DataArray type="Float64" Name="time">${time}</DataArray></FieldData><Piece`,
    );
  const run = (folder, cut, change = (text) => text) => ({
    [`${folder}/run.pvd`]:
      '<VTKFile type="Collection"><Collection><DataSet file="u.pvtu"/></Collection></VTKFile>',
    [`${folder}/u.pvtu`]: `<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid GhostLevel="0"><PPoints/>
${cut.map((_, rank) => `<Piece Source="${rank}.vtu"/>`).join("")}</PUnstructuredGrid></VTKFile>`,
    ...Object.fromEntries(
      cut.map((cells, rank) => {
        const text = timed(vtu(piece(mesh, cells)), 0.5);
        return [`${folder}/${rank}.vtu`, rank === 1 ? change(text) : text];
      }),
    ),
  });
  const [two, three] = [
    [
      [0, 1],
      [2, 3],
    ],
    [[3, 1], [0], [2]],
  ];
  const project = newProject({
    "serial.vtu": timed(vtu(mesh), 0.5),
    ...run("two", two),
    ...run("three", three),
    ...run("value", two, (text) => text.replace(" 12<", " 13<").replace(" 12 ", " 13 ")),
    ...run("time", two, (text) => text.replace('"time">0.5', '"time">0.6')),
    ...run("lost", two.slice(1)),
  });
  const agree = (base, tst) =>
    compareSync({ path: project.path(base) }, { path: project.path(tst) }, { matchMesh: true }).same;
  expect(agree("serial.vtu", "three/u.pvtu")).toBe(true);
  for (const index of ["u.pvtu", "run.pvd"]) {
    const verdicts = ["three", "value", "time", "lost"].map((folder) =>
      agree(`two/${index}`, `${folder}/${index}`),
    );
    expect(verdicts).toEqual([true, false, false, false]);
  }
});

test("values that lie past the end of their mesh are not dropped", () => {
  const withoutMesh = (change) => {
    const content = exodusStrip();
    for (const name of ["coordx", "coordy", "eb_prop1"]) delete content.variables[name];
    change(content.variables.vals_nod_var1[1]);
    return { bytes: netcdf(content) };
  };
  const [base, tst] = [withoutMesh(() => {}), withoutMesh((values) => values.fill(-1))];
  const { same, differences } = compareSync(base, tst, { matchMesh: true });
  expect(same).toBe(false);
  expect(differences[0]?.note).toContain("temp has values for 10 points, and its mesh has 0");
});
