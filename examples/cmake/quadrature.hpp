#pragma once

template <class Function>
double trapezoid(Function f, double from, double to, int panels) {
  const double width = (to - from) / panels;
  double sum = (f(from) + f(to)) / 2;
  for (int i = 1; i < panels; i++) sum += f(from + i * width);
  return sum * width;
}

// The trapezoid rule on two grids, mixed so that their leading errors cancel.
template <class Function>
double simpson(Function f, double from, double to, int panels) {
  return (4 * trapezoid(f, from, to, 2 * panels) - trapezoid(f, from, to, panels)) / 3;
}
