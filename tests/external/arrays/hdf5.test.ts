import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openHdf5OrNetcdf } from "../../../harness/compare/arrays/readers/netcdf/open.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { ByteReader } from "../../../harness/compare/input/byte-reader.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { suiteInProcess } from "../../support/in-process.ts";
import { PYTHON, python } from "./python.ts";
import { samples } from "./samples.ts";

const folder = mkdtempSync(join(tmpdir(), "basecheck-hdf5-"));
afterAll(() => rmSync(folder, { recursive: true }));

const IMPORTS = `import sys; sys.dont_write_bytecode = True; sys.path.insert(0, ${JSON.stringify(import.meta.dirname)})
from hdf5_files import *
from hdf5_oracle import *
`;
const run = (script) => python(IMPORTS + script, folder);
const bytesOf = (path) => readFileSync(resolve(folder, path));
const open = (path) => openHdf5OrNetcdf(ByteReader.of(path, bytesOf(path)), {});
const agree = (a, b) => compareSync({ path: resolve(folder, a) }, { path: resolve(folder, b) }).same;
const oracle = (reader, paths): [string, Record<string, never>][] =>
  Object.entries(JSON.parse(run(`show(${reader}, ${JSON.stringify(paths)})`)));

/** Python gives each number as text, so that JSON rounds none. */
function parsed(arrays) {
  const parse = (type) => (text) => {
    if (type === "string") return text;
    return type.endsWith("int64") ? BigInt(text) : Number(text.replace("inf", "Infinity"));
  };
  const entries = Object.entries<{ type: string; values: string[] }>(arrays);
  return Object.fromEntries(
    entries.map(([name, array]) => [name, { ...array, values: array.values.map(parse(array.type)) }]),
  );
}

/** Those of our own making, whose names are in brackets, are left out, except for the names of dimensions. */
function attributesOf(path) {
  const dataset = open(path);
  const all = [...dataset.attributes];
  for (const { name, attributes } of dataset.variables)
    for (const [key, value] of attributes) all.push([`${name}@${key}`, value]);
  dataset.close?.();
  const kept = all.filter(([name]) => !/\((?!dimensions)/.test(name));
  return Object.fromEntries(
    kept.map(([name, attribute]) => [name, { ...attribute, values: [...attribute.values] }]),
  );
}

function expectSame(path, { variables, attributes }, others: string[] = []) {
  // An odd length of slice starts reads inside rows, chunks and sequences.
  const read = readAll(openHdf5OrNetcdf, bytesOf(path), {}, 997);
  for (const name of others) delete read[name];
  expect(read, path).toEqual(parsed(variables));
  expect(attributesOf(path), path).toEqual(parsed(attributes));
}

describe("HDF5", () => {
  // netCDF4 cannot read the attribute of ref_tst_xplatform, and h5py can.
  test("every type and layout gives what h5py gives", () => {
    run(
      `write_types("old.h5"); write_types("new.h5", libver="latest", userblock_size=1024); write_layouts("layouts.h5")`,
    );
    for (const [path, expected] of oracle("by_h5py", [
      "old.h5",
      "new.h5",
      "layouts.h5",
      ...samples(/\.h5$|^ref_tst_xplatform/),
    ]))
      expectSame(path, expected as never, ["named", "user_block", "cmp_t", "Magna_Carta_VLEN"]);
  });

  test("what cannot be decoded is an error", () => {
    run("write_unreadable()");
    const causes = {
      lzf: /x: it is packed with filter 32000 \(lzf\)/,
      long_double: /x: its numbers are of a kind/,
      bfloat16: /x: its numbers are of a kind/,
      bfloat16_member: /x: its numbers are of a kind/,
      twelve_bits: /x: its numbers are of a kind/,
      huge: /x: it declares 800000000000000 bytes/,
      outside: /x: .*external raw data file/,
      virtual: /x: its values are in another file, outside.h5/,
      checksum: /x: filter returned failure/,
    };
    for (const [name, cause] of Object.entries(causes))
      expect(() => readAll(openHdf5OrNetcdf, bytesOf(`${name}.h5`)), name).toThrow(cause);
  });

  test("a heap with a wrong length is refused, where the library would never return", () => {
    run(`with h5py.File("heap.h5", "w") as file: file["x"] = "text"`);
    const bytes = bytesOf("heap.h5");
    bytes[bytes.indexOf("GCOL") + 24] = 119;
    expect(() => readAll(openHdf5OrNetcdf, bytes)).toThrow(/the heap at offset \d+ has a wrong length/);
  });

  test("a string that declares gigabytes gets no memory", () => {
    const offset = run(
      `with h5py.File("long.h5", "w") as file: print(file.create_dataset("x", data="text").id.get_offset())`,
    );
    const bytes = bytesOf("long.h5");
    bytes.writeUInt32LE(2 ** 30, Number(offset));
    expect(() => readAll(openHdf5OrNetcdf, bytes)).toThrow("declares far more than the file holds");
  });

  test("links, empty groups, labels, the user block and the lengths of sequences are compared", () => {
    run("write_structures()");
    const names = ["again", "soft", "external", "group", "empty", "label", "block", "split"];
    expect(names.filter((name) => agree("structure_usual.h5", `structure_${name}.h5`))).toEqual(["again"]);
  });

  test("a rule can ignore what cannot be decoded", () => {
    run(`for at in 0, 1:
  with h5py.File(f"partly{at}.h5", "w") as file: file["y"] = 1; file.create_dataset("x", data=np.full(999, at), compression="lzf")`);
    const [base, tst] = [{ bytes: bytesOf("partly0.h5") }, { bytes: bytesOf("partly1.h5") }];
    expect(() => compareSync(base, tst)).toThrow("lzf");
    expect(compareSync(base, tst, { rules: [{ variable: "x", ignore: true }] }).same).toBe(true);
  });

  test("a reference to a region is compared by its dataset and its selection", () => {
    run("write_regions()");
    expect([agree("region.h5", "same_region.h5"), agree("region.h5", "other_region.h5")]).toEqual([
      true,
      false,
    ]);
  });

  test.each(["earliest", "latest"])("what follows a file of the %s layout is compared", (libver) => {
    run(`with h5py.File("first.h5", "w", libver="${libver}") as file: file["x"] = 1
for energy in 1, 2:
  with open("log", "w") as log: print(energy, file=log)
  import subprocess; subprocess.run(f"tar cf {energy}.tar --mtime=@0 first.h5 log; cat first.h5 log >{energy}.h5", shell=True)`);
    expect([agree("1.tar", "2.tar"), agree("1.h5", "2.h5")]).toEqual([false, false]);
  });

  test("a file is recognised after a long user block of text, and may hold its own path", async () => {
    const script = `import h5py, os
with h5py.File("out", "w", userblock_size=16384) as file: file["x"] = 1 + os.getpid() * 1e-16; file["where"] = os.getcwd()
with open("out", "r+") as file: file.write("a note.\\n" * 2048)`;
    const engine = { command: [PYTHON, "{input}"] };
    const project = suiteInProcess({ "a.in": script }, { engine, outputs: ["out"], matchMesh: true });
    await project.update();
    const { cases, warnings } = await project.run();
    expect(cases[0]).toMatchObject({ verdict: "pass", outputs: [{ comparison: { format: "hdf5" } }] });
    expect(String(warnings)).toContain('"matchMesh" applies to none of the outputs');
  });

  test.each(["earliest", "latest"])("a fill value of the %s layout is no part of a norm", (libver) => {
    run(`for last in 2, 3:
  with h5py.File(f"fill{last}.h5", "w", libver="${libver}") as file: file.create_dataset("x", (3,), ">f8", fillvalue=1.234e25)[:2] = 1, last`);
    const rules = [{ variable: "x", l2: 1e-6 }];
    const { variables } = compareSync(
      { bytes: bytesOf("fill2.h5") },
      { bytes: bytesOf("fill3.h5") },
      { rules },
    );
    expect(variables[0].l2.error).toBeCloseTo(1 / Math.sqrt(5), 12);
  });

  test("a scale may be attached in any order, but not to another axis", () => {
    run(`for name, order, axis in ("pq", "pq", 0), ("qp", "qp", 0), ("axis", "pq", 1):
  with h5py.File(name + ".h5", "w") as file:
    file["x"] = 1, 2; file["x"].make_scale()
    for each in order: file[each] = np.eye(2); file[each].dims[axis].attach_scale(file["x"])`);
    expect([agree("pq.h5", "qp.h5"), agree("pq.h5", "axis.h5")]).toEqual([true, false]);
  });

  test("repacking is no difference", () => {
    run(`write_layouts("plain.h5")`);
    execFileSync("h5repack", ["--latest", "-f", "GZIP=1", "plain.h5", "packed.h5"], { cwd: folder });
    expect(agree("plain.h5", "packed.h5")).toBe(true);
  });
});

describe("NetCDF", () => {
  test("a record at a wild index is refused at once, also in the variables that it lengthens", () => {
    run(`with netCDF4.Dataset("wild.nc", "w") as file:
  file.createDimension("t", None)
  file.createVariable("a", "f8", "t")[0] = 1
  file.createVariable("z", "f8", "t")[2**31 - 1] = 1`);
    const dataset = open("wild.nc");
    expect(() => dataset.variables[0]?.read(0, 1)).toThrow("cannot read a: it declares 17179869184 bytes");
    dataset.close?.();
  });

  const FORMATS = [
    "NETCDF3_CLASSIC",
    "NETCDF3_64BIT_OFFSET",
    "NETCDF3_64BIT_DATA",
    "NETCDF4_CLASSIC",
    "NETCDF4",
  ];
  const NAMED_TYPES = ["ints", "pair", "colours", "obs_t"];

  test("every format gives what netCDF4 gives, and agrees with every other", () => {
    run(`for format in ${JSON.stringify(FORMATS)}: write_netcdf(format, format)
for format in "NETCDF3_64BIT_DATA", "NETCDF4": write_netcdf("wide_" + format, format, "u1 u2 u4 i8 u8")
write_netcdf("other", "NETCDF4", seed=2); write_lone_record("lone"); write_enhanced("enhanced")`);
    const written = [...FORMATS, "wide_NETCDF3_64BIT_DATA", "wide_NETCDF4", "lone", "enhanced"];
    for (const [path, expected] of oracle("by_netcdf4", [
      ...written,
      ...samples(/^(?!ref_tst_xplatform).*\.nc$/),
    ]))
      expectSame(path, expected as never, NAMED_TYPES);
    for (const format of FORMATS)
      expect([agree("NETCDF3_CLASSIC", format), agree("other", format)], format).toEqual([true, false]);
    expect(agree("wide_NETCDF3_64BIT_DATA", "wide_NETCDF4")).toBe(true);
  });

  test("damaged files that the libraries wrote are read or refused", () => {
    run(`write_enhanced("fuzzed")`);
    fuzzReader(openHdf5OrNetcdf, [bytesOf("fuzzed")], { runs: 60 });
  });
});

describe("Exodus", () => {
  test("results and meshes are those that netCDF4 and meshio give", () => {
    run(`write_meshio("meshio.e")`);
    for (const [path, { variables, points, cells, nodeSets }] of oracle("by_exodus_names", [
      "meshio.e",
      ...samples(/\.e$/),
    ])) {
      const read = readAll(openHdf5OrNetcdf, bytesOf(path), {}, 7);
      expect(read, path).toMatchObject(parsed(variables));
      const sets = Object.keys(read).filter((name) => /^nodesets\/.*\/nodes$/.test(name));
      expect(
        sets.map((name) => read[name]?.values.map(Number)),
        path,
      ).toEqual(expect.arrayContaining(nodeSets as never));
      const mesh = open(path).variables.find(({ onMesh }) => onMesh)?.onMesh?.mesh;
      const { offsets, connectivity } = mesh?.cells() ?? expect.fail("no mesh");
      expect([...(mesh?.points() ?? [])], path).toEqual(points);
      expect(
        Array.from(offsets.subarray(1), (end, at) => [...connectivity.subarray(offsets[at], end)]),
        path,
      ).toEqual(cells);
    }
  });

  test.each(samples(/\.e$/))("a real file agrees with its copy in NetCDF-4", (path) => {
    execFileSync("nccopy", ["-k", "nc4", "-d", "1", path, "copy.e"], { cwd: folder });
    expect(agree(path, "copy.e")).toBe(true);
  });
});
