// One way in for HDF5, NetCDF and Exodus. NetCDF is a classic file or a kind of HDF5, and Exodus is a kind of NetCDF.
import { InputError } from "../../../../support/errors.ts";
import { ByteReader } from "../../../input/byte-reader.ts";
import type { Dataset, OpenDataset } from "../../dataset.ts";
import { exodusDataset, isExodus } from "../exodus/exodus.ts";
import { Hdf5Contents } from "../hdf5/contents.ts";
import { hdf5Dataset } from "../hdf5/hdf5.ts";
import { findSuperblock } from "../hdf5/structures.ts";
import { withTrailingBytes } from "../outer-bytes.ts";
import { readClassicNetcdf } from "./classic.ts";
import { isClassicNetcdf } from "./classic-header.ts";
import { type NetcdfFile, netcdfDataset, withDefaultFill } from "./netcdf-file.ts";
import { isNetcdf4, readNetcdf4 } from "./netcdf4.ts";

export { isClassicNetcdf };

export const isHdf5 = (start: Buffer): boolean => findSuperblock(ByteReader.of("", start)) !== undefined;

/** It only picks the name of the format for reports. Dimensions come first in a header. */
export const isClassicExodus = (start: Buffer): boolean =>
  isClassicNetcdf(start) && start.includes("\x07num_dim\0");

export const openHdf5OrNetcdf: OpenDataset = (input) => {
  const datasetOf = (stored: NetcdfFile): Dataset => {
    const file = { ...stored, variables: stored.variables.map(withDefaultFill) };
    return isExodus(file) ? exodusDataset(file, input.name) : netcdfDataset(file);
  };
  if (isClassicNetcdf(input.slice(0, 4))) {
    const file = readClassicNetcdf(input);
    return withTrailingBytes(datasetOf(file), input, file.end);
  }
  const base = findSuperblock(input);
  if (base === undefined)
    throw new InputError("it begins neither as HDF5 nor as NetCDF", { file: input.name });
  const contents = new Hdf5Contents(input, base);
  const dataset = isNetcdf4(contents) ? datasetOf(readNetcdf4(contents)) : hdf5Dataset(contents);
  return withTrailingBytes(dataset, input, contents.end);
};
