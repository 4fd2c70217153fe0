#pragma once

#include <string>

#include "spec/specification.hpp"

namespace atest {

/// One line of valid specification text, in the user's own terms where the node has a place in the source.
std::string to_text(const Specification& spec, TermId term);
std::string to_text(const Specification& spec, FormulaId formula);

/// A comparison or its opposite: "a >= 4", "a < 4", "not door_open".
std::string literal_text(const Specification& spec, FormulaId comparison, bool positive);

/// A number of samples as a time: "0.3 s".
std::string duration_text(const Specification& spec, std::size_t samples);

}  // namespace atest
