#pragma once

#include <optional>
#include <string>

#include "coverage/goals.hpp"

namespace atest {

enum class GoalStatus { covered, infeasible, not_reached };

struct CoverageCount {
    std::size_t covered = 0;
    std::optional<std::size_t> total;  ///< empty where the automaton is too large to list
    std::size_t infeasible = 0;
    std::size_t violating = 0;
    /// The two sides of a threshold: without infeasible and violating goals.
    std::size_t attainable = 0;
    std::size_t attained = 0;
};

/// How close the simulations came to a goal that none of them met.
struct Approach {
    double distance = 0;     ///< in the units of the predicate
    std::string blocked_by;  ///< the predicate that was needed
    std::size_t sample = 0;
};

/// Which goals the simulations so far have met, and how often.
class Tally {
public:
    explicit Tally(Goals& goals);

    /// Returns the number of goals met for the first time.
    std::size_t record(const Trace& trace, const Observation& observation);

    std::uint64_t hits(GoalId goal) const;
    GoalStatus status(GoalId goal) const;
    std::optional<Approach> closest_approach(GoalId goal) const;

    /// In constant time.
    CoverageCount count(RequirementId requirement, Criterion criterion) const;
    /// True when every total is known and every goal is covered or infeasible.
    bool complete() const;
};

}  // namespace atest
