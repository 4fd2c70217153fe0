#pragma once

#include <string>

#include "search/search.hpp"
#include "spec/parse.hpp"
#include "testing/step_simulator.hpp"

namespace atest {

/// A search that has run, with every trace that it simulated without a fault.
struct Searched {
    Searched(const std::string& text, Step step, const CampaignOptions& limits,
             const SearchOptions& options = {})
        : goals(parse_specification({"test.stl", text}), {}),
          simulator(std::move(step)),
          campaign(goals, simulator, limits,
                   {.on_simulation = [this](const Trace& trace, const Observation&) {
                       traces.push_back(trace);
                   }}) {
        search(campaign, options);
    }

    std::optional<std::size_t> first_violation() const {
        return campaign.record(RequirementId{0}).first_violation;
    }

    Goals goals;
    StepSimulator simulator;
    std::vector<Trace> traces;
    Campaign campaign;
};

inline CampaignOptions falsifying(std::size_t budget) {
    return {.aim = Aim::falsify, .budget = budget};
}

constexpr SignalId first_signal{0};
constexpr SignalId second_signal{1};
constexpr SignalId third_signal{2};

/// The second signal repeats the first.
inline bool wire(Trace& trace, std::size_t t) {
    trace[second_signal][t] = trace[first_signal][t];
    return true;
}

/// The second signal is a lightly damped oscillator driven by the first.
inline bool oscillator(Trace& trace, std::size_t t) {
    const auto y = trace[second_signal];
    y[t] = t < 2 ? 0 : 1.7 * y[t - 1] - 0.97 * y[t - 2] + 0.1 * trace[first_signal][t - 1];
    return true;
}

}  // namespace atest
