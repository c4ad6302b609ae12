// No framework has an option for the digits that it prints, so a failure can read `0.3 == 0.3`.

const ALIKE = /^(-?\d[\d.]*(?:e[-+]?\d+)?f?) (?:==|<=|>=) \1$/;

/** A line for a failed comparison, if only digits that were not printed can have failed it. */
export function roundingHint(comparison: string, remedy: string): string[] {
  return ALIKE.test(comparison) ? [`they differ in digits that are not printed; ${remedy}`] : [];
}
