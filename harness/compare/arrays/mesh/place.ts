/** Such as `(0.5, 0.25)`. Six digits tell where to look, and a z of 0 is left out. */
export function describePlace(coordinates: Float64Array): string {
  const shown = coordinates[2] === 0 ? coordinates.subarray(0, 2) : coordinates;
  return `(${Array.from(shown, (value) => Number(value.toPrecision(6))).join(", ")})`;
}
