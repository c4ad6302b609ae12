/*!
 * The first 512 dimensions of new-joe-kuo-6.21201, from S. Joe and F. Y. Kuo, "Constructing Sobol sequences with
 * better two-dimensional projections", SIAM Journal on Scientific Computing 30 (2008).
 *
 * Copyright (c) 2008, Frances Y. Kuo and Stephen Joe
 * All rights reserved.
 *
 * Redistribution and use in source and binary forms, with or without modification, are permitted provided that the
 * following conditions are met:
 *
 *   * Redistributions of source code must retain the above copyright notice, this list of conditions and the
 *     following disclaimer.
 *   * Redistributions in binary form must reproduce the above copyright notice, this list of conditions and the
 *     following disclaimer in the documentation and/or other materials provided with the distribution.
 *   * Neither the names of the copyright holders nor the names of the University of New South Wales and the
 *     University of Waikato and its contributors may be used to endorse or promote products derived from this
 *     software without specific prior written permission.
 *
 * THIS SOFTWARE IS PROVIDED BY THE COPYRIGHT HOLDERS ``AS IS'' AND ANY EXPRESS OR IMPLIED WARRANTIES, INCLUDING, BUT
 * NOT LIMITED TO, THE IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS FOR A PARTICULAR PURPOSE ARE DISCLAIMED. IN NO
 * EVENT SHALL THE COPYRIGHT HOLDERS BE LIABLE FOR ANY DIRECT, INDIRECT, INCIDENTAL, SPECIAL, EXEMPLARY, OR
 * CONSEQUENTIAL DAMAGES (INCLUDING, BUT NOT LIMITED TO, PROCUREMENT OF SUBSTITUTE GOODS OR SERVICES; LOSS OF USE, DATA,
 * OR PROFITS; OR BUSINESS INTERRUPTION) HOWEVER CAUSED AND ON ANY THEORY OF LIABILITY, WHETHER IN CONTRACT, STRICT
 * LIABILITY, OR TORT (INCLUDING NEGLIGENCE OR OTHERWISE) ARISING IN ANY WAY OUT OF THE USE OF THIS SOFTWARE, EVEN IF
 * ADVISED OF THE POSSIBILITY OF SUCH DAMAGE.
 */
import { DEPTH, type GeneratingMatrix } from "./digital-net.ts";
import table from "./joe-kuo.json" with { type: "json" };

export const SOBOL_COLUMNS = 32;

/** The first dimension needs no entry in the table. */
export const SOBOL_DIMENSIONS = table.length + 1;

/** The generating matrix of one dimension of Sobol's sequence, counted from 0. */
export function sobolMatrix(dimension: number): GeneratingMatrix {
  // An entry holds the inner coefficients of a primitive polynomial as bits, then the first direction numbers.
  const [polynomial = 0, ...initial] = table[dimension - 1] ?? [0, ...Array<number>(SOBOL_COLUMNS).fill(1)];
  const degree = initial.length;
  const columns = initial.map((number, column) => BigInt(number) << BigInt(DEPTH - 1 - column));
  while (columns.length < SOBOL_COLUMNS) {
    const oldest = columns.at(-degree) as bigint;
    let next = oldest ^ (oldest >> BigInt(degree));
    for (let back = 1; back < degree; back++) {
      if ((polynomial >> (degree - 1 - back)) & 1) next ^= columns.at(-back) as bigint;
    }
    columns.push(next);
  }
  return columns;
}

/** Dick's construction of order 2, which suits smooth integrands: the rows of two Sobol matrices, taken in turn. */
export function interlacedSobolMatrix(dimension: number): GeneratingMatrix {
  const odd = sobolMatrix(2 * dimension + 1);
  const spread = (column: bigint): bigint => BigInt(`0b${(column >> 32n).toString(2).replace(/./g, "0$&")}`);
  return sobolMatrix(2 * dimension).map((even, index) => (spread(even) << 1n) | spread(odd[index] as bigint));
}
