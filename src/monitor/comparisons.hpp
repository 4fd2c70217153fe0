#pragma once

#include <cstdint>
#include <span>

#include "spec/specification.hpp"
#include "trace/trace.hpp"

/// Terms and comparisons over a whole trace. Each writes the first `result.size()` samples, and allocates
/// nothing once it has run on a trace as long.
namespace atest {

void evaluate_term(const Specification& spec, TermId term, const Trace& trace, std::span<double> result);

/// The robustness of a comparison.
void evaluate_margin(const Specification& spec, FormulaId comparison, const Trace& trace,
                     std::span<double> result);

/// 1 where the comparison holds, else 0.
void evaluate_truth(const Specification& spec, FormulaId comparison, const Trace& trace,
                    std::span<std::uint8_t> result);

}  // namespace atest
