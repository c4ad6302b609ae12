/** The probabilities below and above a point. The smaller keeps its relative precision far into the tail. */
export interface Tails {
  below: number;
  above: number;
}

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** B(2k) / (2k (2k - 1)) for the Bernoulli numbers B: the terms of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
/** The expansions below need a few times the square root of their parameters in terms. */
const MAX_TERMS = 1e6;

/** The polynomial with these coefficients, constant term first. */
export function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--)
    sum = sum * x + (coefficients[power] as number);
  return sum;
}

export function logGamma(x: number): number {
  let product = 1;
  let z = x;
  while (z < 10) product *= z++;
  return (
    (z - 0.5) * Math.log(z) - z + HALF_LOG_TWO_PI + polynomial(STIRLING, 1 / (z * z)) / z - Math.log(product)
  );
}

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** The regularised incomplete gamma functions P(a, x) and Q(a, x). */
export function incompleteGamma(a: number, x: number): Tails {
  if (x <= 0) return { below: 0, above: 1 };
  if (x === Infinity) return { below: 1, above: 0 };
  const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let sum = 0;
    let term = 1 / a;
    for (let n = 1; term > sum * 1e-17; n++) {
      sum += term;
      term *= x / (a + n);
    }
    return { below: scale * sum, above: 1 - scale * sum };
  }
  const fraction = continuedFraction(
    (n) => n * (a - n),
    (n) => x + 2 * n + 1 - a,
  );
  return { below: 1 - scale / fraction, above: scale / fraction };
}

/** The regularised incomplete beta function I(x; a, b) and its complement. */
export function incompleteBeta(a: number, b: number, x: number): Tails {
  if (x <= 0) return { below: 0, above: 1 };
  if (x >= 1) return { below: 1, above: 0 };
  const scale = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta(a, b));
  if (x < (a + 1) / (a + b + 2)) {
    const below = scale / (a * betaFraction(a, b, x));
    return { below, above: 1 - below };
  }
  const above = scale / (b * betaFraction(b, a, 1 - x));
  return { below: 1 - above, above };
}

function betaFraction(a: number, b: number, x: number): number {
  const numerator = (n: number): number => {
    const m = n >> 1;
    return ((n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x) / ((a + n - 1) * (a + n));
  };
  return continuedFraction(numerator, () => 1);
}

/** b(0) + a(1) / (b(1) + a(2) / (b(2) + ...)), by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  const tiny = 1e-300;
  let value = b(0) || tiny;
  let upper = value;
  let lower = 0;
  for (let n = 1; n < MAX_TERMS; n++) {
    const numerator = a(n);
    upper = b(n) + numerator / upper || tiny;
    lower = 1 / (b(n) + numerator * lower || tiny);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > Number.EPSILON)) break;
  }
  return value;
}
