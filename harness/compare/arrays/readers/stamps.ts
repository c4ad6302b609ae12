// What says when, where or with which library a file was written, and so is no difference.
// docs/array-formats.md lists it.

/** Attributes of a whole NetCDF file. */
export const NETCDF_STAMPS = ["history", "_NCProperties"];

export const EXODUS_STAMPS = {
  variables: ["qa_records", "info_records"],
  /** The library's version, and how it laid the file out. */
  attributes: [
    "api_version",
    "version",
    "file_size",
    "int64_status",
    "maximum_name_length",
    "last_written_time",
  ],
  dimensions: ["four", "len_string", "len_line", "len_name", "num_qa_rec", "num_info"],
  /** libMesh's title is the file's path, cut at 80 characters. Those of Cubit and meshio hold the time. */
  title: /^(\S*\/\S*|\S+\.(e|exo|ex2|g|gen|n|nem)([-.]\S*)?)$|^cubit\(|^Created by meshio /,
};

/** Chunks, and the keywords of texts. The last three are ImageMagick's. */
export const PNG_STAMPS = [
  "tIME",
  "Creation Time",
  "Software",
  "date:create",
  "date:modify",
  "date:timestamp",
];
