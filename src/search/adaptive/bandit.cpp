#include "search/adaptive/bandit.hpp"

#include <numeric>

#include "search/adaptive/knob.hpp"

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

Bandit::Bandit(std::vector<double> priors)
    : priors_(std::move(priors)), rewards_(priors_.size()), trials_(priors_.size()) {}

double Bandit::promise(std::size_t arm) const {
    const double prior_trials = KNOB("PRIOR", 3);
    return (rewards_[arm] + prior_trials * priors_[arm]) / (trials_[arm] + prior_trials);
}

std::size_t Bandit::choose(Random& random) const {
    std::vector<double> weights;
    for (std::size_t arm = 0; arm < priors_.size(); ++arm) {
        weights.push_back(promise(arm));
    }
    return draw_weighted(weights, random);
}

void Bandit::reward(std::size_t arm, double amount) {
    const double retention = KNOB("RETAIN", 0.97);
    rewards_[arm] = retention * rewards_[arm] + amount;
    trials_[arm] = retention * trials_[arm] + 1;
}

}  // namespace atest
