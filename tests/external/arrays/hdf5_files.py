"""Writes HDF5, NetCDF and Exodus files into the current folder, with the libraries that their users have."""
import h5py
import meshio
import netCDF4
import numpy as np
from h5py import h5d, h5s, h5t

random = np.random.default_rng(17)


def numbers(code, shape):
    dtype = np.dtype(code)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        values = random.integers(limits.min, limits.max, shape, dtype.newbyteorder("="), endpoint=True)
        return values.astype(dtype)
    values = random.normal(size=shape) + (1j * random.normal(size=shape) if dtype.kind == "c" else 0)
    values.flat[:4] = [np.nan, np.inf, -0.0, 6e-8][: values.size]
    return values.astype(dtype)


def ragged(code, lengths):
    rows = np.empty(len(lengths), h5py.vlen_dtype(np.dtype(code)))
    for at, length in enumerate(lengths):
        rows[at] = random.integers(0, 99, length).astype(code)
    return rows


def write_types(path, **options):
    with h5py.File(path, "w", **options) as file:
        for order, folder in ("<", "little"), (">", "big"):
            for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split():
                file[f"{folder}/{code}"] = numbers(order + code, (2, 3))
                file[folder].attrs[code] = numbers(order + code, 5)
            file[f"{folder}/enum"] = np.array([1, 300], h5py.enum_dtype(dict(low=1, high=300), order + "i2"))
        for name, orders in dict(little="<<", big=">>", mixed="<>").items():
            inner = [("x", orders[0] + "f4"), ("tag", "S3")]
            rows = np.zeros(7, np.dtype([("id", orders[1] + "i8"), ("at", inner, 2), ("m", orders[1] + "f8", (2, 2))], align=True))
            rows["id"], rows["m"], rows["at"]["x"], rows["at"]["tag"] = range(7), numbers("f8", (7, 2, 2)), numbers("f4", (7, 2)), b"ab"
            file[f"compound/{name}"] = rows
            file.attrs[name] = rows[:2]
        file["bool"] = [True, False]
        file["scalar"] = 1.5
        file["scalar"].attrs.update(units="°C", empty=h5py.Empty("f4"), names=["a", "bc"], fixed=np.bytes_("abc"))
        file["null"] = h5py.Empty("i2")
        file["none"] = np.zeros((0, 3))
        file["opaque"] = np.void(b"a\0b")
        file["text/fixed"] = np.array([b"a", b"\xff\xfe", b"", b"a\0b"])
        file["text/any"] = ["é" * (at % 9) for at in range(700)]
        file["text/ünïcode name"] = "one"
        file["ragged"] = ragged("f8", [2, 0, 70000, *random.integers(0, 5, 900)])
        file["records"] = np.array([("a", np.arange(3.0)), ("bc", np.arange(1.0))], [("s", h5py.string_dtype()), ("v", h5py.vlen_dtype("f8"))])
        file.create_dataset("array", (3,), np.dtype(("i4", (2, 2))))[...] = numbers("i4", (3, 2, 2))
        file.create_dataset("references", data=[file["bool"].ref, file["text"].ref, h5py.Reference()], dtype=h5py.ref_dtype)
        file["named"] = np.dtype("f4")
        file.create_dataset("of_named", data=[1, 2], dtype=file["named"])
        file["many"] = 0
        file["many"].attrs.update({f"a{at}": at for at in range(30)})


def write_layouts(path):
    with h5py.File(path, "w") as file:
        field = random.integers(0, 999, (7, 150, 140)).astype("f8")
        file["contiguous"] = field
        file.create_dataset("gzip", data=field, chunks=(2, 33, 17), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("small_chunks", data=field[:3, :50, :60], chunks=(2, 1, 1))
        # More chunks lie side by side than are read at once.
        file.create_dataset("wide", data=field.reshape(2, 7, 50, 210)[..., :101].astype(">i2"), chunks=(1, 3, 1, 2), compression="gzip")
        file.create_dataset("szip", data=field[0], compression="szip")
        file.create_dataset("scaled", data=field[0].astype("i4"), scaleoffset=0)
        file.create_dataset("sparse", (40, 40), "f4", chunks=(8, 8), fillvalue=-1)[9, 9] = 3
        file.create_dataset("unwritten", (4,), "f4", fillvalue=7)
        layout = h5py.VirtualLayout((2, 4), "f4")
        layout[0] = h5py.VirtualSource(".", "unwritten", (4,))
        file.create_virtual_dataset("virtual", layout, fillvalue=2)


def write_unreadable():
    def one(name):
        return h5py.File(f"{name}.h5", "w")

    def of_type(name, type):
        with one(name) as file:
            h5d.create(file.id, b"x", type, h5s.create_simple((2,)))

    with one("lzf") as file:
        file.create_dataset("x", data=np.zeros(999), compression="lzf")
    with one("long_double") as file:
        file["x"] = np.ones(2, np.longdouble)
    brain = h5t.IEEE_F32LE.copy()
    brain.set_fields(15, 7, 8, 0, 7)
    brain.set_precision(16)
    brain.set_size(2)
    of_type("bfloat16", brain)
    holder = h5t.create(h5t.COMPOUND, 10)
    holder.insert(b"a", 0, h5t.IEEE_F64LE)
    holder.insert(b"b", 8, brain)
    of_type("bfloat16_member", holder)
    short = h5t.STD_I16LE.copy()
    short.set_precision(12)
    of_type("twelve_bits", short)
    with one("huge") as file:
        file.create_dataset("x", (10**7, 10**7), "f8", chunks=(10, 10))
    with one("outside") as file:
        file.create_dataset("x", data=np.ones(4), external=[("raw.bin", 0, 32)])
    with one("virtual") as file:
        layout = h5py.VirtualLayout((4,), "f8")
        layout[:] = h5py.VirtualSource("outside.h5", "x", (4,))
        file.create_virtual_dataset("x", layout)
    with one("checksum") as file:
        offset = file.create_dataset("x", data=np.ones(9), fletcher32=True).id.get_chunk_info(0).byte_offset
    with open("checksum.h5", "r+b") as file:
        file.seek(offset)
        file.write(b"\1")


def write_regions():
    for name, first in ("region", 1), ("same_region", 1), ("other_region", 2):
        with h5py.File(f"{name}.h5", "w") as file:
            if name == "same_region":
                file["gone"] = ["it moves all that follows"]
            file["x"] = np.arange(9)
            file.create_dataset("r", data=[file["x"].regionref[first : first + 3]], dtype=h5py.regionref_dtype)
            file.pop("gone", None)


def write_netcdf(path, format, codes="i1 i2 i4 f4 f8", seed=1):
    global random
    random = np.random.default_rng(seed)
    with netCDF4.Dataset(path, "w", format=format) as file:
        file.setncatts(dict(history=path, title="héat", empty="", one=np.float32(2), many=np.arange(3, dtype="i2")))
        for name, length in dict(time=None, x=3, y=5, unused=2).items():
            file.createDimension(name, length)
        file.createVariable("x", "f8", "x")[:] = [1, 2, 3]
        file.createVariable("y", "f4", ("x", "y"))[:] = 4
        file.createVariable("unused", "i4", "x")[:] = 5
        for code in codes.split():
            file.createVariable(f"fixed_{code}", code, ("x", "y"), zlib=True)[:] = numbers(code, (3, 5))
            file.createVariable(f"record_{code}", code, ("time", "x"))[:] = numbers(code, (4, 3))
            file[f"record_{code}"].limit = numbers(code, 1)
        file.createVariable("short", "f4", ("time", "x"))[:2] = 1
        file.createVariable("filled", "i2", "time", fill_value=-9)[:1] = 1
        file.createVariable("scalar", "f8")[...] = 0.1
        file.createVariable("names", "S1", ("time", "y"))[:3] = netCDF4.stringtochar(np.array(["a", "", "vwxyz"], "S5"))


def write_lone_record(path):
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("time", None)
        file.createVariable("lone", "i2", "time")[:] = np.arange(-9000, 9001)


def write_enhanced(path):
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("x", 2)
        file.setncattr_string("one", "text")
        file.setncattr_string("two", ["a", "b"])
        group = file.createGroup("a/b")
        group.note = "deep"
        group.createDimension("t", None)
        group.createVariable("long", "f8", ("x", "t"))[:, :3] = numbers("f8", (2, 3))
        group.createVariable("short", "f8", ("x", "t"))[:, :1] = 1
        file.createVariable("text", str, "x")[:] = np.array(["a", "bcd"], object)
        file.createVariable("ragged", file.createVLType("i4", "ints"), "x")[:] = ragged("i4", [3, 1])
        pair = file.createCompoundType(np.dtype([("a", "f4"), ("b", "i8")]), "pair")
        file.createVariable("pairs", pair, "x")[:] = np.array([(1, 2), (3, 4)], pair.dtype)
        file.createVariable("colour", file.createEnumType("u1", "colours", dict(red=1, blue=2)), "x")[:] = [2, 1]


def write_meshio(path):
    points = random.random((6, 3))
    cells = [("triangle", np.array([[0, 1, 2], [1, 2, 3]])), ("quad", np.array([[2, 3, 4, 5]]))]
    meshio.Mesh(points, cells, point_data=dict(temp=random.random(6)), point_sets=dict(left=np.array([0, 4]))).write(path, "exodus")


def write_structures():
    """Files with the same numbers, each of which differs from the first in one thing."""
    usual = dict(soft="/x", external="far.h5", group="g", empty="e", label="on", block=b"a", split=[1, 2])
    others = dict(soft="/gone", external="near.h5", group="/", empty="f", label="up", block=b"b", split=[2, 1])
    for name in ["usual", "again", *others]:
        chosen = {key: others[key] if key == name else value for key, value in usual.items()}
        with h5py.File(f"structure_{name}.h5", "w", userblock_size=512, track_order=name == "again") as file:
            file["x"] = np.array([1], h5py.enum_dtype({chosen["label"]: 1}, "i1"))
            file["soft"] = h5py.SoftLink(chosen["soft"])
            file["external"] = h5py.ExternalLink(chosen["external"], "/x")
            file.create_group("g")
            file["g/loop"] = file[chosen["group"]]
            file.create_group(chosen["empty"])
            rows = file.create_dataset("rows", (2,), h5py.vlen_dtype("f8"))
            rows[0], rows[1] = (np.ones(length) for length in chosen["split"])
        with open(f"structure_{name}.h5", "r+b") as file:
            file.write(chosen["block"])
