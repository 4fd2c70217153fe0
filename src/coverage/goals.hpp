#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "coverage/goal.hpp"
#include "monitor/monitor.hpp"

namespace atest {

struct GoalOptions {
    std::vector<Criterion> criteria{all_criteria.begin(), all_criteria.end()};
    AutomatonOptions automaton;
};

struct Hit {
    GoalId goal{};
    std::uint32_t samples = 0;  ///< the trace cut to this many samples still meets the goal
    std::uint32_t count = 1;
};

/// What one trace shows.
struct Observation {
    std::vector<Verdict> verdicts;  ///< the monitor's, per requirement
    std::vector<Hit> hits;          ///< each goal at most once
};

/// The goals of all requirements of a specification, with the automata behind them. Ids never change, but an
/// automaton that grows on demand adds goals.
class Goals {
public:
    Goals(Specification spec, const GoalOptions& options);

    /// The specification as given, with the witness formulas added.
    const Specification& spec() const;
    Solver& solver();
    const std::vector<Criterion>& criteria() const;
    /// Null if no chosen criterion needs one.
    Automaton* automaton(RequirementId requirement);
    const Automaton* automaton(RequirementId requirement) const;

    std::size_t size() const;
    const Goal& operator[](GoalId goal) const;
    /// False where an automaton is too large to list.
    bool total_known(RequirementId requirement, Criterion criterion) const;

    std::optional<GoalId> goal_of(RequirementId requirement, LocationId location) const;
    std::optional<GoalId> goal_of(RequirementId requirement, TransitionId transition) const;
    std::optional<GoalId> goal_of(RequirementId requirement, TransitionId transition,
                                  std::size_t case_index) const;

    /// The same in every run on the same requirement, and unique within it.
    std::string stable_id(GoalId goal) const;
    std::string sentence(GoalId goal) const;
    /// "needs a >= 12, but a is in [-10, 10]"
    std::string why_infeasible(GoalId goal) const;

    /// Called for every simulation: reuse `observation` and it allocates nothing.
    void observe(const Trace& trace, Observation& observation);
};

}  // namespace atest
