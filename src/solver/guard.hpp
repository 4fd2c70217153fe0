#pragma once

#include <compare>
#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// A comparison of the specification, or its opposite.
struct Literal {
    FormulaId comparison{};
    bool positive = true;

    auto operator<=>(const Literal&) const = default;
};

/// A conjunction of literals about one sample. Empty means true.
using Cube = std::vector<Literal>;

/// A disjunction of cubes, its cases. Empty means false.
struct Guard {
    std::vector<Cube> cases;
};

}  // namespace atest
