#pragma once

#include <span>
#include <vector>

#include "spec/specification.hpp"

namespace atest {

/// The min/max semantics of each operator, in time that is linear in the samples whatever the window.
class ScoreOperators {
public:
    /// `scores` holds those of the left operand, if there is one, and receives the formula's. No NaN may be
    /// among them. Not for comparisons.
    void apply(const Formula& formula, std::span<double> scores, std::span<const double> right);

private:
    template <class Time>
    void apply_temporal(const Formula& formula, std::span<double> scores, std::span<const double> right);
    template <class Time>
    void until(Window window, std::span<double> scores, std::span<const double> right);

    std::vector<double> reached_;
    std::vector<double> within_;
};

}  // namespace atest
