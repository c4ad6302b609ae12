import { expect, test } from "vitest";
import { openHdf5OrNetcdf } from "../../../harness/compare/arrays/readers/netcdf/open.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { fuzzReader, readAll } from "../../support/arrays.ts";
import { type NetcdfContent, netcdf } from "../../support/netcdf.ts";

const VERSIONS = [1, 2, 5];

const weather = (): NetcdfContent => ({
  records: 2,
  dimensions: { time: 0, x: 3, y: 3, letters: 5 },
  attributes: { history: "Monday", title: "weather" },
  variables: {
    flags: [["x"], Int8Array.of(-1, 0, 127)],
    places: [
      ["x", "letters"],
      ["Oslo", "", "Paris"],
    ],
    level: [["time", "x"], Int16Array.of(1, 2, 3, -4, 5, 6)],
    T: [["time"], Float64Array.of(0.1, Number.NaN), { units: "K" }],
  },
});

function agreesAfter(change: (content: NetcdfContent) => unknown): boolean {
  const changed = weather();
  change(changed);
  return compareSync({ bytes: netcdf(weather()) }, { bytes: netcdf(changed, 5) }).same;
}

test.each(VERSIONS)("CDF-%i is read in slices of any length", (version) => {
  for (const slice of [1, 2, 100]) {
    expect(readAll(openHdf5OrNetcdf, netcdf(weather(), version), {}, slice)).toEqual({
      flags: { type: "int8", shape: [3], values: [-1, 0, 127] },
      places: { type: "string", shape: [3], values: ["Oslo", "", "Paris"] },
      level: { type: "int16", shape: [2, 3], values: [1, 2, 3, -4, 5, 6] },
      T: { type: "float64", shape: [2], values: [0.1, Number.NaN] },
    });
  }
});

test("a streamed file's size tells how many records it has", () => {
  const streamed = netcdf(weather()).fill(255, 4, 8);
  expect(readAll(openHdf5OrNetcdf, streamed)).toEqual(readAll(openHdf5OrNetcdf, netcdf(weather())));
});

test("the version, the history and noise are no difference", () => {
  expect(agreesAfter((file) => Object.assign(file.attributes ?? {}, { history: "Friday" }))).toBe(true);
  expect(agreesAfter(({ variables }) => variables.T?.[1].fill((0.1 + 1e-14) as never, 0, 1))).toBe(true);
});

test.each<[string, (content: NetcdfContent) => unknown]>([
  ["value in the last record", ({ variables }) => variables.level?.[1].fill(7 as never, 5)],
  ["string", ({ variables }) => variables.places?.[1].fill("Rome" as never, 2)],
  ["title", (file) => Object.assign(file.attributes ?? {}, { title: "climate" })],
  ["unit", ({ variables }) => Object.assign(variables.T?.[2] ?? {}, { units: "C" })],
  ["dimension of the same length", ({ variables }) => variables.flags?.[0].fill("y")],
  ["dimension that nothing uses", ({ dimensions }) => Object.assign(dimensions, { y: 4 })],
])("another %s is a difference", (_, change) => {
  expect(agreesAfter(change)).toBe(false);
});

test.each(VERSIONS)("CDF-%i that is cut anywhere is refused", (version) => {
  const bytes = netcdf(weather(), version);
  for (let length = 4; length < bytes.length; length++)
    expect(() => readAll(openHdf5OrNetcdf, bytes.subarray(0, length))).toThrow(/cut short/);
});

test("a file that declares more than it holds is refused", () => {
  const bytes = netcdf(weather());
  bytes.writeUInt32BE(2 ** 31 - 1, 4);
  expect(() => readAll(openHdf5OrNetcdf, bytes)).toThrow(/level needs 34359738342 bytes/);
});

test("damaged files are read or refused", () => {
  const samples = VERSIONS.map((version) => netcdf(weather(), version));
  fuzzReader(openHdf5OrNetcdf, samples, { runs: 1000 });
});

test("a file that only has the name of one is compared by bytes, unless its partner is one", () => {
  const other = { name: "out.nc", bytes: Buffer.from("other\0") };
  expect(compareSync(other, other)).toMatchObject({ same: true, format: "binary" });
  expect(() => compareSync({ bytes: netcdf(weather()) }, other)).toThrow("neither as HDF5 nor as NetCDF");
});

test("bytes after the last record are compared, unless they are zeros", () => {
  const [plain, zeros, one, two] = ["", "\0".repeat(99), "step 1", "step 2"].map((end) => ({
    bytes: Buffer.concat([netcdf(weather()), Buffer.from(end)]),
  }));
  expect(compareSync(plain, zeros).same).toBe(true);
  expect(compareSync(plain, one).differences[0].note).toBe("trailing_bytes added: uint8[6]");
  expect(compareSync(one, two).worst.path).toBe("trailing_bytes[5]");
});

test.each([
  [Float32Array, 9.969209968386869e36, false],
  [Int32Array, -2147483647, false],
  [Int8Array, -127, true],
])("a value of %o that was never written is no outlier, but any byte may be one", (type, fill, same) => {
  const file = (last) => ({
    bytes: netcdf({ dimensions: { x: 2 }, variables: { v: [["x"], type.of(1, last)] } }),
  });
  const rules = [{ variable: "v", outliers: 0.5 }];
  expect(compareSync(file(2), file(fill), { rules }).same).toBe(same);
});
