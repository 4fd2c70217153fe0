#include "coverage/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "coverage/requirement_review.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

/// It is normal for no requirement to mention an input, so one stands out only where others are mentioned.
void review_signals(const Specification& spec, std::vector<ReviewWarning>& warnings) {
    std::set<SignalId> used;
    for (const Term& term : spec.terms) {
        if (term.kind == TermKind::signal) {
            used.insert(term.signal);
        }
    }
    bool inputs_required = false;
    for (const Requirement& requirement : spec.requirements) {
        for (const SignalId signal : signals_in(spec, requirement.formula)) {
            inputs_required = inputs_required || spec[signal].role == Role::input;
        }
    }
    for (std::size_t index = 0; index < spec.signals.size(); ++index) {
        const Signal& signal = spec.signals[index];
        const bool output = signal.role == Role::output;
        if (!used.contains(id_at<SignalId>(index)) &&
            (output || (signal.role == Role::input && inputs_required))) {
            warnings.push_back(
                {"unused-signal",
                 std::nullopt,
                 {Severity::warning, signal.span,
                  fmt::format("the {} '{}' is unused: no formula mentions it", output ? "output" : "input",
                              signal.name),
                  output ? "it is recorded, but nothing is checked" : "it still drives the model"}});
        }
    }
}

}  // namespace

std::vector<ReviewWarning> review(Goals& goals) {
    std::vector<ReviewWarning> warnings = review_requirements(goals);
    review_signals(goals.spec(), warnings);
    std::ranges::stable_sort(warnings, {},
                             [](const ReviewWarning& warning) { return warning.diagnostic.span.begin; });
    return warnings;
}

std::vector<ReviewWarning> review_results(const Goals& goals, const Tally& tally) {
    const Specification& spec = goals.spec();
    std::vector<ReviewWarning> warnings;
    for (const auto& [id, value] : tally.breaches()) {
        const Signal& signal = spec[id];
        warnings.push_back(
            {"range-broken",
             std::nullopt,
             {Severity::warning, signal.span,
              fmt::format("the model gave {} = {}, outside its range [{}, {}]", signal.name, value,
                          signal.range->low, signal.range->high),
              "widen or remove the range: goals that it makes infeasible are not searched for"}});
    }
    std::set<RequirementId> reported;
    for (std::size_t index = 0; index < goals.size(); ++index) {
        const auto id = id_at<GoalId>(index);
        if (const Goal& goal = goals[id];
            goal.infeasible && tally.hits(id) > 0 && reported.insert(goal.requirement).second) {
            warnings.push_back(
                {"infeasible-goal-met",
                 goal.requirement,
                 {Severity::warning, goal.span,
                  fmt::format("a test met goal {} of '{}', which was held to be infeasible ({})",
                              goals.stable_id(id), spec[goal.requirement].name, goals.why_infeasible(id)),
                  "it counts as covered; check the ranges, assumptions and horizon"}});
        }
    }
    return warnings;
}

}  // namespace atest
