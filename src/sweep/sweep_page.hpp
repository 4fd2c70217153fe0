#pragma once

#include "sweep/statistics.hpp"

namespace atest::sweep {

/// sweep.html: coverage, or the share of runs that violate, against the budget.
std::string sweep_page(const Sweep& sweep, const std::vector<Group>& groups);

}  // namespace atest::sweep
