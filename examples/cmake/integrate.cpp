// Integrates exp(x) from 0 to 1, once for each line "RULE PANELS" of a file.
#include <cmath>
#include <cstdio>
#include <fstream>
#include <string>

#include "quadrature.hpp"

int main(int argc, char** argv) {
  std::ifstream input(argc == 2 ? argv[1] : "");
  if (!input) {
    std::fputs("usage: integrate FILE\n", stderr);
    return 2;
  }
  const auto f = [](double x) { return std::exp(x); };
  for (std::string line; std::getline(input, line);) {
    if (line.empty() || line[0] == '#') continue;
    const std::string rule = line.substr(0, line.find(' '));
    const int panels = std::stoi(line.substr(rule.size()));
    if (rule != "simpson" && rule != "trapezoid") {
      std::fprintf(stderr, "this build has no rule \"%s\"\n", rule.c_str());
      return 77;
    }
    const double area = rule == "simpson" ? simpson(f, 0, 1, panels) : trapezoid(f, 0, 1, panels);
    std::printf("%s %d %.17g\n", rule.c_str(), panels, area);
  }
}
