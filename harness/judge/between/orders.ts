// The arithmetic of observed orders. Levels go from the coarsest to the finest.

export interface Level {
  /** In proportion to the size of a cell. */
  step: number;
  value: number;
}

export interface Observed {
  error?: number;
  order?: number;
}

/** Each level's distance from `exact`, and the order p for which error = C step^p fits it and the level before. */
export function ordersOfErrors(levels: Level[], exact: number): Observed[] {
  return levels.map(({ step, value }, index) => {
    const error = Math.abs(value - exact);
    const before = levels[index - 1];
    const order = before && Math.log(Math.abs(before.value - exact) / error) / Math.log(before.step / step);
    return { error: finite(error), order: finite(order) };
  });
}

/** Each level's distance from the one before, and the order p for which value = limit + C step^p fits three levels. */
export function ordersByRichardson(levels: Level[]): Observed[] {
  return levels.map((fine, index) => {
    const [coarse, middle] = [levels[index - 2], levels[index - 1]];
    const error = middle && Math.abs(fine.value - middle.value);
    return { error: finite(error), order: coarse && middle && richardsonOrder(coarse, middle, fine) };
  });
}

const WIDEST_ORDER = 64;

/** With equal ratios between the steps, this is log(ratio of the changes) / log(ratio of the steps). */
function richardsonOrder(coarse: Level, middle: Level, fine: Level): number | undefined {
  const seen = (coarse.value - middle.value) / (middle.value - fine.value);
  if (!(seen > 0 && Number.isFinite(seen))) return undefined;
  const [wide, narrow] = [Math.log(coarse.step / middle.step), Math.log(middle.step / fine.step)];
  // This ratio rises with the order, so bisection finds it.
  const ratioAt = (order: number) =>
    order === 0 ? wide / narrow : Math.expm1(order * wide) / -Math.expm1(-order * narrow);
  let [low, high] = [-WIDEST_ORDER, WIDEST_ORDER];
  while (high - low > 1e-12) {
    const order = (low + high) / 2;
    if (ratioAt(order) < seen) low = order;
    else high = order;
  }
  return (low + high) / 2;
}

function finite(value?: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
