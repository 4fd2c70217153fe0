#pragma once

#include <span>

#include "monitor/monitor.hpp"

namespace atest {

/// The Boolean semantics of formulas. Made once and used for many traces, so it is the one to use per
/// simulation.
class TruthEvaluator {
public:
    TruthEvaluator(const Specification& spec, std::span<const FormulaId> roots);

    void evaluate(const Trace& trace);

    /// True on the trace as it stands.
    bool holds(FormulaId formula, std::size_t sample = 0) const;
    /// True, or false, by the samples seen and whatever follows them.
    bool surely_true(FormulaId formula, std::size_t sample = 0) const;
    bool surely_false(FormulaId formula, std::size_t sample = 0) const;

    Verdict verdict(FormulaId formula) const;
};

}  // namespace atest
