#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include "../quadrature.hpp"

TEST_CASE("the trapezoid rule is exact for a line") {
  CHECK(trapezoid([](double x) { return 2 * x + 1; }, 0, 4, 2) == 20);
}
