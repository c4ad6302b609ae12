"""Writes VTK files with meshio, and prints what meshio reads from them."""
import json

import meshio
import numpy as np

random = np.random.default_rng(17)
COUNT = 5000  # Enough for several compressed blocks.
mesh = meshio.Mesh(
    random.random((COUNT, 3)),
    [("triangle", random.integers(0, COUNT, (40, 3))), ("hexahedron", random.integers(0, COUNT, (30, 8)))],
    point_data={"T": random.normal(size=COUNT), "v": random.integers(0, 9, (COUNT, 3)) / 8, "n": random.integers(-(2**62), 2**62, COUNT)},
    cell_data={"rank": [np.arange(40, dtype="i4"), np.arange(30, dtype="i4")]},
)

paths = ["ascii.vtu"]
meshio.vtu.write("ascii.vtu", mesh, binary=False)
for compression, header in (None, "UInt32"), ("zlib", "UInt32"), ("zlib", "UInt64"), ("lzma", "UInt32"), ("lzma", "UInt64"):
    paths.append(f"{compression}-{header}.vtu")
    meshio.vtu.write(paths[-1], mesh, compression=compression, header_type=header)
for version in "4.2", "5.1":
    for binary in False, True:
        paths.append(f"{version}-{binary}.vtk")
        meshio.vtk.write(paths[-1], mesh, fmt_version=version, binary=binary)


def read(path):
    found = meshio.read(path)
    arrays = {
        "mesh/points": found.points,
        "mesh/connectivity": np.concatenate([block.data.ravel() for block in found.cells]),
        **found.point_data,
        **{name: np.concatenate(blocks) for name, blocks in found.cell_data.items()},
    }
    return {name: [str(x) if isinstance(x, int) else x for x in values.ravel().tolist()] for name, values in arrays.items()}


print(json.dumps({path: read(path) for path in paths}))
