#pragma once

#include <string>
#include <vector>

namespace atest::page {

/// Lays out DOT graphs with one call of Graphviz's `dot`, and gives an <svg> element for each. The element is
/// empty if `dot` is absent, fails, or has not got to that graph in time.
std::vector<std::string> lay_out(const std::vector<std::string>& graphs, double seconds);

}  // namespace atest::page
