"""Writes files with VTK itself, and prints what VTK reads from them and from the files named as arguments."""
import itertools
import json
import sys

import numpy as np
from vtkmodules import vtkCommonCore as core, vtkCommonDataModel as model, vtkIOLegacy as legacy, vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk

random = np.random.default_rng(17)
TYPES = "f8 f4 i1 u1 i2 u2 i4 u4 i8 u8".split()


def array(name, values):
    made = numpy_to_vtk(values, deep=True)
    made.SetName(name)
    return made


def fill(grid):
    for data, prefix, count in (grid.GetPointData(), "p", grid.GetNumberOfPoints()), (grid.GetCellData(), "c", grid.GetNumberOfCells()):
        for kind in TYPES:
            values = random.normal(size=count).astype(kind) if kind[0] == "f" else np.frombuffer(random.bytes(count * int(kind[1])), kind)
            data.AddArray(array(f"{prefix} {kind}", values))
        data.SetVectors(array(prefix + "v", random.integers(0, 4, (count, 3)) / 4))
        data.SetScalars(array(prefix + "s", np.arange(count) % 7 / 2))
        bits = core.vtkBitArray()
        bits.SetName(prefix + "bits")
        for bit in random.integers(0, 2, count):
            bits.InsertNextValue(int(bit))
        data.AddArray(bits)
    words = core.vtkStringArray()
    words.SetName("words")
    for word in "one", "two words", "x" * 100:
        words.InsertNextValue(word)
    grid.GetFieldData().AddArray(words)
    grid.GetFieldData().AddArray(array("TimeValue", np.array([0.25])))
    return grid


def with_points(grid, count):
    points = core.vtkPoints()
    points.SetData(array("Points", random.random((count, 3))))
    grid.SetPoints(points)
    return grid


def grids():
    mixed = with_points(model.vtkUnstructuredGrid(), 700)
    for kind, size in [(1, 1), (3, 2), (5, 3), (7, 6), (10, 4), (12, 8), (24, 10)] * 20:
        mixed.InsertNextCell(kind, size, random.choice(700, size, replace=False).tolist())
    yield "mixed.vtu", mixed

    polyhedra = with_points(model.vtkUnstructuredGrid(), 5)
    polyhedra.InsertNextCell(5, 3, [0, 1, 4])
    faces = core.vtkIdList()
    for number in [4, 3, 0, 1, 2, 3, 0, 1, 3, 3, 0, 2, 3, 3, 1, 2, 3]:
        faces.InsertNextId(number)
    polyhedra.InsertNextCell(42, faces)
    yield "polyhedra.vtu", polyhedra

    poly = with_points(model.vtkPolyData(), 9)
    poly.AllocateEstimate(4, 5)
    for kind, corners in (2, [0, 8]), (4, [1, 2, 3]), (7, [0, 1, 2, 3, 4]), (6, [4, 5, 6, 7]):
        poly.InsertNextCell(kind, len(corners), corners)
    yield "poly.vtp", poly

    image = model.vtkImageData()
    image.SetDimensions(4, 3, 2)
    image.SetOrigin(1, 2, 3)
    image.SetSpacing(0.5, 0.25, 2)
    yield "image.vti", image

    lines = model.vtkRectilinearGrid()
    lines.SetDimensions(3, 1, 4)
    for setter, count in (lines.SetXCoordinates, 3), (lines.SetYCoordinates, 1), (lines.SetZCoordinates, 4):
        setter(array("axis", np.sort(random.random(count))))
    yield "lines.vtr", lines

    curved = with_points(model.vtkStructuredGrid(), 12)
    curved.SetDimensions(4, 3, 1)
    yield "curved.vts", curved


def write(name, grid):
    layouts = itertools.product(["Binary", "Appended", "Raw"], ["None", "ZLib", "LZ4", "LZMA"])
    for number, (mode, compressor) in enumerate([("Ascii", "None"), *layouts]):
        writer = xml.vtkXMLDataSetWriter()
        getattr(writer, "SetDataModeTo" + mode.replace("Raw", "Appended"))()
        getattr(writer, "SetCompressorTypeTo" + compressor)()
        writer.SetEncodeAppendedData(mode != "Raw")
        writer.SetHeaderType(64 if number % 3 else 32)
        writer.SetByteOrder(int(number % 5 != 2))
        writer.SetBlockSize(2048)
        yield f"{mode}-{compressor}-{name}", writer
    for binary, version in itertools.product([1, 2], [42, 51]):
        writer = getattr(legacy, grid.GetClassName().replace("ImageData", "StructuredPoints") + "Writer")()
        writer.SetFileType(binary)
        writer.SetFileVersion(version)
        yield f"{binary}-{version}-{name}.vtk", writer


def read(path):
    reader = legacy.vtkDataSetReader() if path.endswith(".vtk") else xml.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    values = {"mesh/points": [x for point in range(grid.GetNumberOfPoints()) for x in grid.GetPoint(point)]}
    cells = []
    for cell in range(grid.GetNumberOfCells()):
        ids = core.vtkIdList()
        grid.GetCellPoints(cell, ids)
        cells.append([ids.GetId(at) for at in range(ids.GetNumberOfIds())])
    if not grid.IsA("vtkStructuredGrid"):  # VTK gives its cells as quadrilaterals, and we as pixels.
        values["mesh/connectivity"] = [point for cell in cells for point in cell]
    values["mesh/cell_sizes"] = [len(cell) for cell in cells]
    if grid.IsA("vtkUnstructuredGrid"):
        values["mesh/cell_types"] = [grid.GetCellType(cell) for cell in range(len(cells))]
    for data in grid.GetPointData(), grid.GetCellData(), grid.GetFieldData():
        for at in range(data.GetNumberOfArrays()):
            one = data.GetAbstractArray(at)
            # GetValue would give a char as text.
            value_at = (lambda index: int(one.GetTuple1(index))) if one.IsA("vtkCharArray") else one.GetValue
            values[one.GetName()] = [value_at(index) for index in range(one.GetNumberOfValues())]
    return {name: [str(x) if isinstance(x, int) else x for x in found] for name, found in values.items()}


paths = sys.argv[1:]
for name, grid in grids():
    for path, writer in write(name, fill(grid)):
        writer.SetFileName(path)
        writer.SetInputData(grid)
        assert writer.Write()
        paths.append(path)
print(json.dumps({path: read(path) for path in paths}))
