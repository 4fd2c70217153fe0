#pragma once

#include <string>

#include "spec/specification.hpp"

namespace atest {

/// Gives the signal the range, narrowed to the values of its type. Returns what is wrong with it, or nothing.
std::string assign_range(Signal& signal, Range range);

}  // namespace atest
