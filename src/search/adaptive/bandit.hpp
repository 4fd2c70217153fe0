#pragma once

#include <optional>
#include <span>
#include <vector>

#include "support/random.hpp"

namespace atest {

/// An index drawn in proportion to its weight. Some weight must be positive.
std::size_t draw_weighted(std::span<const double> weights, Random& random);
/// The same, or none if no weight is positive.
std::optional<std::size_t> try_draw_weighted(std::span<const double> weights, Random& random);

/// Shares trials among arms in proportion to their recent mean reward.
class Bandit {
public:
    struct Arm {
        double promise = 0;  ///< the reward expected of it; fades as trials come in
        double floor = 0;    ///< decides the shares when nothing pays
        double trials = 0;
    };

    explicit Bandit(std::vector<Arm> arms) : arms_(std::move(arms)) {}

    std::size_t choose(Random& random) const;
    double weight(std::size_t arm) const { return arms_[arm].promise + arms_[arm].floor; }
    void replace(std::size_t arm, Arm with) { arms_[arm] = with; }
    void reward(std::size_t arm, double amount);

private:
    std::vector<Arm> arms_;
};

}  // namespace atest
