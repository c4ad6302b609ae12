// The formats of array files. To add one, give it a row here, and its name to `ARRAY_FORMAT_NAMES` in settings.ts.
// A reader does no work as it is imported, and loads a large library only when it opens a file.
import type { ArrayFormatName } from "../settings.ts";
import type { OpenDataset } from "./dataset.ts";
import { openFortran } from "./readers/dumps/fortran.ts";
import { openRaw } from "./readers/dumps/raw.ts";
import { isClassicExodus, isClassicNetcdf, isHdf5, openHdf5OrNetcdf } from "./readers/netcdf/open.ts";
import { isNpy, openNpy } from "./readers/numpy/npy.ts";
import { isNpz, openNpz } from "./readers/numpy/npz.ts";
import { isPng, openPng } from "./readers/png/open.ts";
import { isAsciiVtk, isVtk, openVtk } from "./readers/vtk/open.ts";

export interface ArrayFormat {
  /** In lower case. A name counts only for a binary file that no format recognises, since `convert` keeps the name. */
  endings: string[];
  /** Whether a file that starts with these bytes is of this format. Formats are asked in the table's order. */
  recognises?(start: Buffer): boolean;
  /** Whether such a file has its numbers written out, so that settings for lines can apply to it. */
  isText?(start: Buffer): boolean;
  open: OpenDataset;
}

export const ARRAY_FORMATS: Record<ArrayFormatName, ArrayFormat> = {
  npy: { endings: [".npy"], recognises: isNpy, open: openNpy },
  npz: { endings: [".npz"], recognises: isNpz, open: openNpz },
  raw: { endings: [], open: openRaw },
  fortran: { endings: [], open: openFortran },
  // These always have a signature. A file that only shares their ending, such as `.e`, is still compared by bytes.
  exodus: { endings: [], recognises: isClassicExodus, open: openHdf5OrNetcdf },
  netcdf: { endings: [], recognises: isClassicNetcdf, open: openHdf5OrNetcdf },
  hdf5: { endings: [], recognises: isHdf5, open: openHdf5OrNetcdf },
  vtk: { endings: [], recognises: isVtk, isText: isAsciiVtk, open: openVtk },
  png: { endings: [], recognises: isPng, open: openPng },
};
