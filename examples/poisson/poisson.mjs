// Solves -∇²u = f on the unit square by over-relaxation, with u = 0 on the edge, and writes u as a NumPy file.
import { readFileSync, writeFileSync } from "node:fs";

const input = readFileSync(process.argv[2], "utf8");
const setting = (name) => Number(new RegExp(`^${name} *= *(.+)`, "m").exec(input)[1]);
const [cells, wavesX, wavesY] = ["cells", "waves_x", "waves_y"].map(setting);
const omega = 1.7;

const side = cells + 1;
const h = 1 / cells;
const source = (x, y) => Math.sin(wavesX * Math.PI * x) * Math.sin(wavesY * Math.PI * y);
const u = new Float64Array(side * side);

for (let largestStep = 1; largestStep > 1e-16; ) {
  largestStep = 0;
  for (let row = 1; row < cells; row++) {
    for (let column = 1; column < cells; column++) {
      const at = row * side + column;
      const neighbours = u[at - 1] + u[at + 1] + u[at - side] + u[at + side];
      const step = (neighbours + h * h * source(column * h, row * h)) / 4 - u[at];
      u[at] += omega * step;
      largestStep = Math.max(largestStep, Math.abs(step));
    }
  }
}

const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${side}, ${side}), }`.padEnd(117);
const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1");
writeFileSync("u.npy", Buffer.concat([start, Buffer.from(u.buffer)]));
console.log(`solved on ${side} by ${side} points`);
