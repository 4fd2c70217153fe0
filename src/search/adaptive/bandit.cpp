#include "search/adaptive/bandit.hpp"

#include <algorithm>
#include <numeric>

#include "search/adaptive/tuning.hpp"

namespace atest {

std::size_t draw_weighted(std::span<const double> weights, Random& random) {
    double left = random.unit() * std::accumulate(weights.begin(), weights.end(), 0.0);
    std::size_t chosen = 0;
    for (std::size_t index = 0; index < weights.size() && left >= 0; ++index) {
        if (weights[index] > 0) {
            chosen = index;
            left -= weights[index];
        }
    }
    return chosen;
}

std::optional<std::size_t> try_draw_weighted(std::span<const double> weights, Random& random) {
    if (std::ranges::none_of(weights, [](double weight) { return weight > 0; })) {
        return std::nullopt;
    }
    return draw_weighted(weights, random);
}

std::size_t Bandit::choose(Random& random) const {
    std::vector<double> weights;
    for (std::size_t arm = 0; arm < arms_.size(); ++arm) {
        weights.push_back(weight(arm));
    }
    return draw_weighted(weights, random);
}

void Bandit::reward(std::size_t arm, double amount) {
    Arm& rewarded = arms_[arm];
    rewarded.promise += (amount - rewarded.promise) /
                        std::min(tuning::bandit::memory, tuning::bandit::prior_trials + ++rewarded.trials);
}

}  // namespace atest
