"""What h5py, netCDF4 and meshio read in a file, under the names that the manual gives to its variables."""
import json

import h5py
import meshio
import netCDF4
import numpy as np


def text(value):
    return value.decode("utf8", "surrogateescape") if isinstance(value, bytes) else value


def parts(name, array, dtype=None, file=None):
    """Yields each plain array in an array of any type."""
    dtype = array.dtype if dtype is None else dtype.base
    inner = h5py.check_vlen_dtype(dtype)
    flat = array.ravel()
    if dtype.names:
        for member in dtype.names:
            yield from parts(f"{name}.{member}", array[member], dtype[member], file)
    elif dtype.kind == "c":
        yield from parts(f"{name}.re", array.real)
        yield from parts(f"{name}.im", array.imag)
    elif isinstance(inner, np.dtype):
        yield from parts(name, np.concatenate([np.asarray(row, inner) for row in flat]), np.dtype(inner), file)
        yield from parts(f"{name}.lengths", np.array([len(row) for row in flat], "u4").reshape(array.shape))
    elif h5py.check_ref_dtype(dtype):
        yield name, dict(type="string", shape=array.shape, values=[file[each].name if each else "" for each in flat])
    elif dtype.kind == "V":
        yield name, dict(type="string", shape=array.shape, values=["0x" + each.tobytes().hex() for each in flat])
    elif dtype.kind in "OSU":
        yield name, dict(type="string", shape=array.shape, values=[text(each) for each in flat.tolist()])
    else:
        values = flat.astype("u1") if dtype.kind == "b" else flat
        yield name, dict(type=dtype.name, shape=array.shape, values=[repr(each) for each in values.tolist()])


def by_h5py(path):
    variables, attributes = {}, {}

    def add_attributes(prefix, holder):
        for name in holder.attrs:
            dtype = holder.attrs.get_id(name).dtype
            value = holder.attrs[name]
            value = np.zeros(0, dtype) if isinstance(value, h5py.Empty) else np.asarray(value, dtype.base)
            attributes.update(parts(prefix + name, value, dtype, file))

    def visit(name, item):
        if isinstance(item, h5py.Group):
            add_attributes(f"{name}/", item)
        elif isinstance(item, h5py.Dataset):
            found = dict(parts(name, np.zeros(0, item.dtype) if item.shape is None else item[...], item.dtype, file))
            variables.update(found)
            for part in found:
                add_attributes(f"{part}@", item)

    with h5py.File(path) as file:
        add_attributes("", file)
        file.visititems(visit)
    return dict(variables=variables, attributes=attributes)


def by_netcdf4(path):
    variables, attributes = {}, {}

    def add_attributes(prefix, holder):
        for name in holder.ncattrs():
            value = holder.getncattr(name)
            if prefix + name != "history":
                value = np.asarray(value) if isinstance(value, (str, bytes)) else np.atleast_1d(value)
                attributes.update(parts(prefix + name, value))

    def visit(prefix, group):
        add_attributes(prefix, group)
        for name, variable in group.variables.items():
            variable.set_auto_maskandscale(False)
            variable.set_auto_chartostring(False)
            array, dtype = np.asarray(variable[...]), None
            # NetCDF 4.9.0 misplaces the fill values of a later unlimited dimension, unless it reads row by row.
            if any(each.isunlimited() for each in variable.get_dims()[1:]):
                array = np.stack([variable[row] for row in range(len(variable))])
            if array.dtype == "S1":
                array = np.ascontiguousarray(array).view(f"S{array.shape[-1] if array.ndim else 1}").reshape(array.shape[:-1])
            elif isinstance(variable.datatype, netCDF4.VLType) and variable.dtype is not str:
                dtype = h5py.vlen_dtype(variable.dtype)
            found = dict(parts(prefix + name, array, dtype))
            variables.update(found)
            for part in found:
                add_attributes(f"{part}@", variable)
                paths = [f"{each.group().path}/{each.name}".lstrip("/") for each in variable.get_dims()]
                if paths:
                    attributes.update(parts(f"{part}@(dimensions)", np.asarray(", ".join(paths))))
        for name, child in group.groups.items():
            visit(f"{prefix}{name}/", child)

    with netCDF4.Dataset(path) as file:
        visit("", file)
    return dict(variables=variables, attributes=attributes)


def by_exodus_names(path):
    """The results at every step from netCDF4, and the mesh from meshio."""
    variables = {}
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        stored = file.variables

        def names(short):
            rows = stored[f"name_{short}_var"][:] if f"name_{short}_var" in stored else []
            return enumerate((row.tobytes().split(b"\0")[0].decode() for row in rows), 1)

        def add(kind, name, array):
            variables.update(parts(f"{kind}/{name}" if name in variables else name, array))

        add("", "time", stored["time_whole"][:])
        for number, name in names("nod"):
            add("nodal", name, stored[f"vals_nod_var{number}"][:])
        for number, name in names("elem"):
            keys = [f"vals_elem_var{number}eb{block + 1}" for block in range(len(file.dimensions["num_el_blk"]))]
            add("element", name, np.hstack([stored[key][:] for key in keys if key in stored]))
        for number, name in names("glo"):
            add("global", name, stored["vals_glo_var"][:, number - 1])
    mesh = meshio.read(path, "exodus")
    points = np.pad(mesh.points, [(0, 0), (0, 3 - mesh.points.shape[1])])
    cells = [row for block in mesh.cells for row in block.data.tolist()]
    sets = sorted(np.asarray(nodes + 1).tolist() for nodes in mesh.point_sets.values())
    return dict(variables=variables, points=points.ravel().tolist(), cells=cells, nodeSets=sets)


def show(read, paths):
    print(json.dumps({path: read(path) for path in paths}))
