#include <gtest/gtest.h>

#include <cmath>

#include "../quadrature.hpp"

TEST(Order, TrapezoidIsSecond) {
  const auto error = [](int panels) {
    return trapezoid([](double x) { return std::exp(x); }, 0, 1, panels) - std::expm1(1);
  };
  EXPECT_NEAR(std::log2(error(16) / error(32)), 2, 1e-3);
}
