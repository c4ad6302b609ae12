#include <catch2/catch.hpp>

#include "../quadrature.hpp"

TEST_CASE("Simpson's rule is exact", "[fast]") {
  SECTION("for a square") {
    CHECK(simpson([](double x) { return x * x; }, 0, 3, 1) == Approx(9).epsilon(1e-14));
  }
  SECTION("for a cube") {
    CHECK(simpson([](double x) { return x * x * x; }, 0, 2, 1) == Approx(4).epsilon(1e-14));
  }
}
