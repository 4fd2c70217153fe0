#pragma once

#include <cstdint>
#include <span>

#include "spec/specification.hpp"
#include "trace/trace.hpp"

/// Terms and comparisons over a whole trace. Each writes the first `result.size()` samples, and allocates
/// nothing.
namespace atest {

void evaluate_term(const Specification& spec, TermId term, const Trace& trace, std::span<double> result);

/// The robustness of a comparison, from sample `first` on. NaN where a side has no value, like `0 / 0`.
void evaluate_margin(const Specification& spec, FormulaId comparison, const Trace& trace,
                     std::span<double> result, std::size_t first = 0);

/// Whether a comparison holds, given its robustness. Never for NaN.
constexpr bool holds_by_margin(Relation relation, double margin) {
    const bool strict =
        relation == Relation::less || relation == Relation::greater || relation == Relation::not_equal;
    return strict ? margin > 0 : margin >= 0;
}

/// 1 where the comparison holds, else 0.
void evaluate_truth(const Specification& spec, FormulaId comparison, const Trace& trace,
                    std::span<std::uint8_t> result);

}  // namespace atest
