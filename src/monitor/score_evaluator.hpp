#pragma once

#include <functional>
#include <span>
#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// The comparison and the sample that a formula's score comes from.
struct CriticalPoint {
    FormulaId comparison{};
    std::size_t sample = 0;
    bool positive = true;  ///< false if the score is the comparison's, negated
};

/// The min/max semantics of formulas over any scoring of their comparisons. Made once and used for many
/// traces.
class ScoreEvaluator {
public:
    using Scorer = std::function<void(FormulaId comparison, std::span<double> scores)>;

    ScoreEvaluator(const Specification& spec, std::span<const FormulaId> roots);

    void evaluate(std::size_t length, const Scorer& scorer);

    /// Of a root or any formula below one, at each sample.
    std::span<const double> scores(FormulaId formula) const;

    /// Empty if the score stems from a constant or from the edge of the trace.
    std::optional<CriticalPoint> critical_point(FormulaId formula, std::size_t sample) const;
};

}  // namespace atest
