#include "search/adaptive/identification.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "monitor/comparisons.hpp"
#include "search/adaptive/difference.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

/// Outputs that the objective does not mention still reveal the plant's state, up to this many outputs in
/// all.
constexpr std::size_t wanted_effects = 5;
constexpr std::size_t most_history = 48;

std::vector<SignalId> effects_for(const Specification& spec, const Objective& objective) {
    std::vector<SignalId> effects;
    const auto include = [&](SignalId signal) {
        if (spec[signal].role == Role::output && std::ranges::find(effects, signal) == effects.end()) {
            effects.push_back(signal);
        }
    };
    for (const FormulaId comparison : objective.comparisons()) {
        std::ranges::for_each(signals_in(spec, comparison), include);
    }
    for (const SignalId output : signals_with_role(spec, Role::output)) {
        if (effects.size() < wanted_effects) {
            include(output);
        }
    }
    return effects;
}

SurrogateForm draw_form(Random& random) {
    constexpr std::array<std::size_t, 6> orders{1, 1, 2, 3, 5, 8};
    SurrogateForm form;
    form.order = random.pick(orders);
    form.hinges = form.order <= 3 && random.chance(0.6) ? 20 : 0;
    form.centred = random.chance(0.5);
    form.ridge = random.log_uniform(form.hinges > 0 ? 1e-5 : 1e-10, 1e-2);
    return form;
}

}  // namespace

TrainingSet Identification::gather(const Record& reference, const Objective& objective,
                                   Random& random) const {
    TrainingSet data{.effects = effects_for(spec_, objective)};
    for (const Dimension& dimension : space_.dimensions()) {
        data.causes.push_back(dimension.signal);
    }
    // The nearest of the latest records teach the local slopes, and a few others the lie of the land.
    const auto& records = archive_.records();
    const Grid grid = objective.grid();
    std::vector<std::pair<double, std::size_t>> near;
    for (std::size_t index = records.size() - std::min<std::size_t>(records.size(), 60);
         index < records.size(); ++index) {
        if (records[index].get() != &reference) {
            near.emplace_back(
                input_distance(reference.trace, records[index]->trace, space_, 1 + space_.length() / 100),
                index);
        }
    }
    std::ranges::sort(near);
    const std::size_t wanted = std::clamp<std::size_t>(1500 / grid.points, 2, 24);
    for (std::size_t k = wanted - wanted / 3; k < std::min(wanted, near.size()); ++k) {
        std::swap(near[k], near[k + random.below(near.size() - k)]);
    }
    near.resize(std::min(wanted, near.size()));

    data.traces.push_back(coarsen(reference.trace, grid, space_));
    data.weights.push_back(1);
    for (const auto& [distance, index] : near) {
        data.traces.push_back(coarsen(records[index]->trace, grid, space_));
        data.weights.push_back(1 / (1 + std::pow(distance / 0.2, 2)));
    }
    return data;
}

/// The error in the objective's comparisons when other traces are predicted from their inputs alone.
double Identification::misfit(Surrogate& surrogate, const TrainingSet& data, const Objective& objective) {
    constexpr std::size_t traces_tried = 6;
    std::vector<double> actual(data.traces.front().length());
    std::vector<double> predicted(actual.size());
    double total = 0;
    for (std::size_t index = 1; index < std::min(data.traces.size(), traces_tried + 1); ++index) {
        Trace prediction = data.traces[index];
        surrogate.predict(prediction, 0);
        double error = 0;
        for (const FormulaId comparison : objective.comparisons()) {
            evaluate_margin(spec_, comparison, data.traces[index], actual);
            evaluate_margin(spec_, comparison, prediction, predicted);
            const double spread = scales_.of(comparison).spread;
            for (std::size_t sample = 0; sample < actual.size(); ++sample) {
                error += std::fmin(std::abs(actual[sample] - predicted[sample]) / spread, 10);
            }
        }
        total += std::log(error / static_cast<double>(actual.size()) + 1e-7);
    }
    return total;
}

Surrogate Identification::fit(const Record& reference, const Objective& objective, Random& random) {
    const TrainingSet data = gather(reference, objective, random);
    const std::size_t highest_order =
        std::max<std::size_t>(1, most_history / (data.causes.size() + data.effects.size()));
    const int challengers = data.traces.size() < 2 ? 0 : archive_.added() < 30 ? 3 : 1;
    std::optional<Surrogate> best;
    double least_misfit = 0;
    SurrogateForm form = incumbent_;
    for (int round = 0; round <= challengers; ++round, form = draw_form(random)) {
        form.order = std::min(form.order, highest_order);
        Surrogate surrogate(data, form, random);
        const double error = misfit(surrogate, data, objective);
        if (!best || error < least_misfit) {
            best = std::move(surrogate);
            least_misfit = error;
            incumbent_ = form;
        }
    }
    return std::move(*best);
}

}  // namespace atest
