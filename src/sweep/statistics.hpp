#pragma once

#include "sweep/sweep.hpp"

namespace atest::sweep {

struct Spread {
    double median = 0;
    double min = 0;
    double q1 = 0;
    double q3 = 0;
    double max = 0;
    double mean = 0;
};

/// Quartiles are interpolated linearly. There must be a value.
Spread spread_of(std::vector<double> values);

struct CoverageSpread {
    Spread covered;
    std::optional<std::size_t> total;
};

/// The runs that differ only in their seed, for one requirement.
struct Group {
    Setting setting;  ///< always names the requirement
    std::size_t runs = 0;
    std::size_t violations = 0;  ///< runs that found one
    Spread to_violation;         ///< simulations, where a miss counts as the whole budget
    Spread simulations;
    Spread steps;
    Spread seconds;
    std::map<Criterion, CoverageSpread> coverage;
};

/// By requirement, in the specification's order, and then by setting.
std::vector<Group> groups_of(const Sweep& sweep);

/// The usual score of a falsifier: one setting over all requirements.
struct Score {
    Setting setting;  ///< without a requirement
    std::size_t requirements = 0;
    std::size_t always_violated = 0;  ///< requirements that every seed violated
    double geometric_mean = 0;        ///< of the requirements' mean simulations to a violation
};

std::vector<Score> scores_of(const std::vector<Group>& groups);

}  // namespace atest::sweep
