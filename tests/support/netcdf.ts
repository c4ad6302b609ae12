// Writes classic NetCDF and Exodus files for tests. tests/external/arrays reads what the real libraries write.

type Numbers = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array | BigInt64Array;
type Attributes = Record<string, string | Numbers>;

export interface NetcdfContent {
  /** The length 0 marks the dimension of records. */
  dimensions: Record<string, number>;
  /** Strings are rows of characters. */
  variables: Record<string, [dimensions: string[], values: Numbers | string[], attributes?: Attributes]>;
  attributes?: Attributes;
  records?: number;
}

const TYPES = {
  Int8Array: 1,
  Int16Array: 3,
  Int32Array: 4,
  Float32Array: 5,
  Float64Array: 6,
  BigInt64Array: 10,
};
const typeOf = (values) => TYPES[values.constructor.name] ?? 2;
const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);

function bigEndian(values: Numbers): Buffer {
  const bytes = Buffer.from(values.slice().buffer);
  const width = values.BYTES_PER_ELEMENT;
  return width === 1 ? bytes : bytes[`swap${8 * width}`]();
}

export function netcdf(
  { dimensions, variables, attributes = {}, records = 0 }: NetcdfContent,
  version = 2,
): Buffer {
  const int = (value) => bigEndian(Int32Array.of(value));
  const long = (value) => bigEndian(BigInt64Array.of(BigInt(value)));
  const count = version === 5 ? long : int;
  const text = (value) => [count(Buffer.byteLength(value)), padded(Buffer.from(value))];
  const list = (tag, items, write) => {
    const entries = Object.entries(items);
    return [
      int(entries.length && tag),
      count(entries.length),
      ...entries.flatMap(([name, item]) => [...text(name), ...write(item, name)]),
    ];
  };
  const attribute = (value) => [
    int(typeOf(value)),
    ...(typeof value === "string" ? text(value) : [count(value.length), padded(bigEndian(value))]),
  ];

  const stored = Object.entries(variables).map(([name, [names, values]]) => {
    const width = dimensions[names.at(-1) ?? ""] ?? 1;
    const bytes = Array.isArray(values)
      ? Buffer.from(values.map((row) => row.padEnd(width, "\0")).join(""), "latin1")
      : bigEndian(values);
    return { name, bytes, hasRecords: dimensions[names[0] ?? ""] === 0 };
  });
  const inRecords = stored.filter(({ hasRecords }) => hasRecords);
  const pieces = stored
    .filter(({ hasRecords }) => !hasRecords)
    .map(({ name, bytes }) => ({ name, bytes: padded(bytes) }));
  for (let record = 0; record < records; record++) {
    for (const { name, bytes } of inRecords) {
      const piece = bytes.subarray(
        (record * bytes.length) / records,
        ((record + 1) * bytes.length) / records,
      );
      pieces.push({ name, bytes: inRecords.length > 1 ? padded(piece) : piece });
    }
  }
  const header = (size: number) =>
    Buffer.concat([
      Buffer.from([...Buffer.from("CDF"), version]),
      count(records),
      ...list(10, dimensions, (length) => [count(length)]),
      ...list(12, attributes, attribute),
      ...list(11, variables, ([names, values, own = {}], name) => {
        const first = pieces.findIndex((piece) => piece.name === name);
        const begin = pieces.slice(0, first).reduce((sum, { bytes }) => sum + bytes.length, size);
        const ids = names.map((each) => count(Object.keys(dimensions).indexOf(each)));
        const place = [count(pieces[first]?.bytes.length ?? 0), (version === 1 ? int : long)(begin)];
        return [count(names.length), ...ids, ...list(12, own, attribute), int(typeOf(values)), ...place];
      }),
    ]);
  return Buffer.concat([header(header(0).length), ...pieces.map(({ bytes }) => bytes)]);
}

/**
 * A strip of four squares in the blocks `steel` (two), 20 and 30, at two steps. `nodes` and `elements` give the order
 * in which to store them; an element must stay in its block.
 */
export function exodusStrip({
  nodes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
  elements = [0, 1, 2, 3],
} = {}): NetcdfContent {
  const ints = (values) => Int32Array.from(values);
  const steps = (members, value) =>
    Float64Array.from([1, 2].flatMap((step) => members.map((member) => value(member, step))));
  const numbers = (list) => ints(list.map((node) => nodes.indexOf(node) + 1));
  const content: NetcdfContent = {
    records: 2,
    dimensions: {
      len_name: 33,
      len_line: 81,
      time_step: 0,
      num_dim: 2,
      num_nodes: 10,
      num_elem: 4,
      num_el_blk: 3,
      num_info: 1,
      num_node_sets: 1,
      num_nod_ns1: 2,
      num_side_sets: 1,
      num_side_ss1: 2,
      num_df_ss1: 4,
      num_nod_var: 1,
      num_elem_var: 2,
      num_glo_var: 2,
      num_nset_var: 1,
    },
    attributes: {
      api_version: Float32Array.of(8.11),
      floating_point_word_size: ints([8]),
      title: "strip_out.e",
    },
    variables: {
      time_whole: [["time_step"], Float64Array.of(0, 0.5)],
      coordx: [["num_nodes"], Float64Array.from(nodes, (node) => (node >> 1) / 2)],
      coordy: [["num_nodes"], Float64Array.from(nodes, (node) => (node & 1) / 4)],
      coor_names: [
        ["num_dim", "len_name"],
        ["x", "y"],
      ],
      node_num_map: [["num_nodes"], ints(nodes.map((_, at) => 401 + at))],
      elem_num_map: [["num_elem"], ints([11, 12, 13, 14])],
      eb_prop1: [["num_el_blk"], ints([10, 20, 30])],
      eb_names: [
        ["num_el_blk", "len_name"],
        ["steel", "", ""],
      ],
      ns_prop1: [["num_node_sets"], ints([1])],
      ns_names: [["num_node_sets", "len_name"], ["left"]],
      node_ns1: [["num_nod_ns1"], numbers(nodes.filter((node) => node < 2))],
      ss_prop1: [["num_side_sets"], ints([7])],
      elem_ss1: [["num_side_ss1"], ints([1, 2])],
      side_ss1: [["num_side_ss1"], ints(elements.slice(0, 2).map((element) => 1 + 2 * element))],
      dist_fact_ss1: [
        ["num_df_ss1"],
        Float64Array.from(elements.slice(0, 2).flatMap((element) => [element, 5])),
      ],
      name_nod_var: [["num_nod_var", "len_name"], ["temp"]],
      name_elem_var: [
        ["num_elem_var", "len_name"],
        ["stress", "damage"],
      ],
      name_glo_var: [
        ["num_glo_var", "len_name"],
        ["energy", "temp"],
      ],
      name_nset_var: [["num_nset_var", "len_name"], ["flux"]],
      elem_var_tab: [["num_el_blk", "num_elem_var"], ints([1, 1, 1, 0, 1, 1])],
      vals_nod_var1: [["time_step", "num_nodes"], steps(nodes, (node, step) => 100 * step + node)],
      vals_glo_var: [["time_step", "num_glo_var"], Float64Array.of(1, 2, 3, 4)],
      vals_nset_var1ns1: [
        ["time_step", "num_nod_ns1"],
        steps(
          nodes.filter((node) => node < 2),
          (node, step) => step + node / 2,
        ),
      ],
      info_records: [["num_info", "len_line"], ["run on Monday"]],
    },
  };
  for (const [at, block] of [elements.slice(0, 2), elements.slice(2, 3), elements.slice(3)].entries()) {
    const [rows, columns] = [`num_el_in_blk${at + 1}`, `num_nod_per_el${at + 1}`];
    Object.assign(content.dimensions, { [rows]: block.length, [columns]: 4 });
    const corners = block.flatMap((element) => [0, 2, 3, 1].map((corner) => 2 * element + corner));
    content.variables[`connect${at + 1}`] = [[rows, columns], numbers(corners), { elem_type: "QUAD4" }];
    content.variables[`vals_elem_var1eb${at + 1}`] = [
      ["time_step", rows],
      steps(block, (element, step) => 10 * step + element),
    ];
    if (at !== 1)
      content.variables[`vals_elem_var2eb${at + 1}`] = [
        ["time_step", rows],
        steps(block, (element) => element),
      ];
  }
  return content;
}
