#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "monitor/formula_index.hpp"
#include "monitor/score_operators.hpp"

namespace atest {

/// The comparison and the sample that a formula's score comes from.
struct CriticalPoint {
    FormulaId comparison{};
    std::size_t sample = 0;
    bool positive = true;  ///< false if the score is the comparison's, negated
};

/// The min/max semantics of formulas over any scoring of their comparisons. Made once and used for many
/// traces, without allocating once it has run on the longest. The specification may grow meanwhile.
class ScoreEvaluator {
public:
    using Scorer = std::function<void(FormulaId comparison, std::span<double> scores)>;

    ScoreEvaluator(const Specification& spec, std::span<const FormulaId> roots);

    /// A score of NaN counts as -inf.
    void evaluate(std::size_t length, const Scorer& scorer);

    /// Of a root or any formula below one, at each sample.
    std::span<const double> scores(FormulaId formula) const;

    /// Empty if the score stems from a constant or from the edge of the trace.
    std::optional<CriticalPoint> critical_point(FormulaId formula, std::size_t sample) const;

private:
    struct Origin {
        FormulaId formula{};
        std::size_t sample = 0;
        bool negated = false;
    };

    std::optional<Origin> origin_of(FormulaId formula, std::size_t sample) const;
    std::optional<Origin> origin_in_window(const Formula& formula, std::size_t sample, double score) const;

    const Specification* spec_;
    FormulaIndex index_;
    ScoreOperators operators_;
    std::vector<double> scores_;  ///< `length_` for each formula of the index
    std::size_t length_ = 0;
};

}  // namespace atest
