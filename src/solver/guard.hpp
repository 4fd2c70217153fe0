#pragma once

#include <compare>
#include <string>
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

/// In the user's own terms: "a >= 4 and c < 4".
std::string to_text(const Specification& spec, const Cube& cube);
std::string to_text(const Specification& spec, const Guard& guard);

}  // namespace atest
