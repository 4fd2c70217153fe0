#pragma once

#include <memory>

#include "search/adaptive/objective.hpp"
#include "search/adaptive/scales.hpp"

namespace atest {

/// The distance to making a formula true (or false) whatever follows the trace: a scaled robustness.
///
/// A minimum or maximum shows one comparison at one sample and masks all others. A `narrow` objective
/// therefore picks a comparison and a period at random and weights the rest heavily: a rival disjunct
/// drops out of sight, and a fellow conjunct turns into a constraint. No weight changes a sign.
struct FormulaTarget {
    FormulaId formula{};
    bool wanted = true;
    bool narrow = false;
};

std::unique_ptr<Objective> make_formula_objective(const Specification& spec, const FormulaTarget& target,
                                                  std::size_t length, Scales& scales, Random& random);

}  // namespace atest
