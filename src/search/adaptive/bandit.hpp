#pragma once

#include <span>
#include <vector>

#include "support/random.hpp"

namespace atest {

/// An index drawn in proportion to its weight. Some weight must be positive.
std::size_t draw_weighted(std::span<const double> weights, Random& random);

/// Shares trials among arms in proportion to their recent mean reward, so that none starves.
class Bandit {
public:
    /// An arm's prior is the reward expected of it before any trial. One of 0 is never chosen.
    explicit Bandit(std::vector<double> priors);

    std::size_t choose(Random& random) const;
    double promise(std::size_t arm) const;
    void reward(std::size_t arm, double amount);

private:
    std::vector<double> priors_;
    std::vector<double> rewards_;
    std::vector<double> trials_;
};

}  // namespace atest
