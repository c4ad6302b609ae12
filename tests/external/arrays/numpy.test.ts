// Files that NumPy writes, read here and by NumPy itself.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openNpy } from "../../../harness/compare/arrays/readers/numpy/npy.ts";
import { openNpz } from "../../../harness/compare/arrays/readers/numpy/npz.ts";
import { compareSync } from "../../../harness/compare/index.ts";
import { readAll } from "../../support/arrays.ts";
import { newProject } from "../../support/project.ts";
import { python } from "./python.ts";

/** `describe` gives each variable that an array should become, with a hash of its values. */
const PRELUDE = `
import hashlib, json, warnings, zipfile, numpy as np
warnings.simplefilter("ignore")
random = np.random.default_rng(17)

def describe(name, a):
    if a.dtype.names:
        return {k: v for field in a.dtype.names for k, v in describe(f"{name}.{field}", a[field]).items()}
    if a.dtype.kind == "c":
        return {**describe(f"{name}.re", a.real), **describe(f"{name}.im", a.imag)}
    if a.dtype.kind in "Mm":
        a = a.astype("i8")
    if a.dtype.kind in "SU":
        data = "\\n".join(x.decode() if a.dtype.kind == "S" else x for x in a.ravel().tolist()).encode()
    elif a.dtype.kind == "f":
        data = np.where(np.isnan(a), -12345.0, a.astype("f8")).astype("<f8").tobytes()
    else:
        data = a.astype("<i8").tobytes()
    type = "string" if a.dtype.kind in "SU" else a.dtype.name
    return {name: {"type": type, "shape": a.shape, "hash": hashlib.sha1(data).hexdigest()}}

def noise(dtype, shape):
    dtype = np.dtype(dtype)
    return np.frombuffer(random.bytes(dtype.itemsize * int(np.prod(shape))), dtype).reshape(shape)
`;

function describeAll(variables) {
  const bytesOf = ({ type, values }) => {
    if (type === "string") return values.join("\n");
    if (type.startsWith("float")) return Float64Array.from(values, (x) => (Number.isNaN(x) ? -12345 : x));
    return BigInt64Array.from(values, BigInt);
  };
  return Object.fromEntries(
    Object.entries(variables).map(([name, { type, shape, values }]) => {
      return [
        name,
        { type, shape, hash: createHash("sha1").update(bytesOf({ type, values })).digest("hex") },
      ];
    }),
  );
}

function expectAsNumPy(script, least) {
  const { root, path } = newProject();
  const expected = Object.entries(
    JSON.parse(python(`${PRELUDE}\nseen = {}\n${script}\nprint(json.dumps(seen))`, root)),
  );
  expect(expected.length).toBeGreaterThanOrEqual(least);
  for (const [file, variables] of expected) {
    const read = readAll(file.endsWith(".npz") ? openNpz : openNpy, readFileSync(path(file)), {}, 4099);
    expect([file, describeAll(read)]).toEqual([file, variables]);
  }
}

test("every type, byte order, shape, order of axes and version", () => {
  const script = `
nested = [("id", "<i2"), (("a title", "pos"), ">f4", (2, 3)), ("it's \\"π\\"", [("z", "<c16"), ("k", "u1")], (2,))]
codes = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16 M8[ns] m8[D]".split()
types = [order + code for code in codes for order in "<>"] + [nested, np.dtype([("a", "u1"), ("b", "f8")], align=True)]
arrays = [noise(t, shape) for t in types for shape in [(), (0, 3), (7,), (3, 1, 4, 5)]]
arrays += [np.array([["", "é😀"], ["a b ", "x\\0y"]], t) for t in ["<U4", ">U9"]]
arrays += [np.array([b"ab", b""]), np.array([[True, False]]), np.arange(2 ** 16, dtype="u2").view("f2")]
for at, a in enumerate(arrays):
    for order in "CF":
        name = f"{at}{order}.npy"
        with open(name, "wb") as file:
            version = (3, 0) if a.dtype.names else [(1, 0), (2, 0), (3, 0)][at % 3]
            np.lib.format.write_array(file, np.array(a, order=order), version)
        seen[name] = describe("array", np.load(name))`;
  expectAsNumPy(script, 260);
});

test("archives: plain, compressed, with the 64-bit list, empty, and too large to unpack in memory", () => {
  const script = `
members = {"fields/T": noise("f4", (30, 40)).T, "é": noise("c16", (5,)), "n": np.int64(3)}
np.savez("plain", noise("i8", (3,)), **members)
np.savez_compressed("packed", **members)
np.savez_compressed("large", a=random.integers(0, 999, 1_100_000).astype("f8"), **members)
np.savez("empty")
zipfile.ZIP64_LIMIT = 10
np.savez_compressed("wide", **members)
for name in ["plain.npz", "packed.npz", "large.npz", "empty.npz", "wide.npz"]:
    seen[name] = {k: v for key, a in np.load(name).items() for k, v in describe(key, a).items()}`;
  expectAsNumPy(script, 5);
}, 60_000);

test.each(["(1500, 1700)", "(2, 1100, 2100)", "(70000, 5, 7)"])(
  "a large array %s by columns equals the same by rows, but for a planted change",
  (shape) => {
    const { root, path } = newProject();
    const script = `${PRELUDE}
a = random.random(${shape})
np.save("base", np.asfortranarray(a))
place = tuple(n - 2 for n in a.shape)
a[place] += 1
np.save("tst", a)
print(",".join(map(str, place)), end="")`;
    const place = python(script, root);
    const { values, worst } = compareSync({ path: path("base.npy") }, { path: path("tst.npy") });
    expect([values.differing, worst.path]).toEqual([1, `array[${place}]`]);
  },
  60_000,
);

test("the counts and the norm are those that NumPy works out", () => {
  const { root, path } = newProject();
  const script = `${PRELUDE}
a = random.normal(size=300_000) * 10.0 ** random.integers(-8, 1, 300_000)
b = a * (1 + 1e-6 * random.normal(size=a.size)) + 1e-13 * random.normal(size=a.size)
np.save("base", a)
np.save("tst", b)
error, larger = abs(a - b), np.maximum(abs(a), abs(b))
scale = min(abs(a).max(), abs(b).max())
beyond = [error > 1e-6 * larger, (error > 2e-6 * larger) & (error > 1e-13), error > 1e-8 * scale, abs(a.view("i8") - b.view("i8")) > 2 ** 32]
print(json.dumps([[int(x.sum()) for x in beyond], np.linalg.norm(a - b) / np.linalg.norm(a), int(np.argmax(error / larger))]))`;
  const [counts, norm, worst] = JSON.parse(python(script, root));
  const comparisons = [{ rel: 1e-6 }, { rel: 2e-6, abs: 1e-13 }, { absOfMax: 1e-8 }, { ulp: 2 ** 32 }].map(
    (tolerance) => compareSync({ path: path("base.npy") }, { path: path("tst.npy") }, { tolerance }),
  );
  expect(comparisons.map(({ values }) => values.differing)).toEqual(counts);
  expect(comparisons[0].worst.index).toBe(worst);
  expect(comparisons[0].variables[0].l2.error / norm).toBeCloseTo(1, 11);
});
