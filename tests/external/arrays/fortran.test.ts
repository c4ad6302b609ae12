// Files that gfortran writes, under each flag that changes them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openFortran } from "../../../harness/compare/arrays/readers/dumps/fortran.ts";
import { openRaw } from "../../../harness/compare/arrays/readers/dumps/raw.ts";
import { readAll } from "../../support/arrays.ts";
import { newProject } from "../../support/project.ts";

const PROGRAM = `
program dump
  integer :: i, step
  real(8) :: t(3, 2)
  open(10, file='records', form='unformatted')
  open(11, file='stream', form='unformatted', access='stream')
  write(10) 3, 'heat', (1.5, -2.0)
  do step = 1, 2
    t = reshape([(step + i / 8d0, i = 1, 6)], [3, 2])
    write(10) step
    write(10) t
    write(11) step, t
  end do
end program
`;
const field = (step) => [1, 2, 3, 4, 5, 6].map((i) => step + i / 8);

test.each(["-O0", "-fconvert=big-endian", "-frecord-marker=8", "-fmax-subrecord-length=13"])("%s", (flag) => {
  const { root, path } = newProject({ "dump.f90": PROGRAM });
  execFileSync("gfortran", [flag, "dump.f90", "-o", "dump"], { cwd: root });
  execFileSync(path("dump"), { cwd: root });
  const dtype = "n:i4, title:S4, z:c8; [step:i4; T:(2,3)f8]";
  const read = readAll(openFortran, readFileSync(path("records")), { dtype }, 5);
  const valuesOf = (name) =>
    Object.entries(read).flatMap(([key, { values }]) => (key.endsWith(name) ? values : []));
  const both = [...field(1), ...field(2)];
  expect(["n", "title", "z.re", "z.im", "step", "T"].map(valuesOf)).toEqual([
    [3],
    ["heat"],
    [1.5],
    [-2],
    [1, 2],
    both,
  ]);

  const order = flag.includes("big") ? ">" : "<";
  expect(
    readAll(openRaw, readFileSync(path("stream")), { dtype: `step:${order}i4, T:(2,3)${order}f8` }),
  ).toEqual({
    step: { type: "int32", shape: [2], values: [1, 2] },
    T: { type: "float64", shape: [2, 2, 3], values: both },
  });
});
