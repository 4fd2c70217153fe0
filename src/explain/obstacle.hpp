#pragma once

#include <optional>
#include <set>
#include <utility>

#include "logic/part.hpp"
#include "monitor/score_evaluator.hpp"
#include "monitor/truth_evaluator.hpp"

namespace atest {

/// A comparison that lacked the truth value wanted of it, at a sample where a failed part needed it.
struct Obstacle {
    FormulaId comparison{};
    std::size_t sample = 0;
};

/// Finds what stood in the way of a part, and of those below it, in one trace.
///
/// The comparison that a robustness stems from will not do: it may be a trigger that held, or belong to a
/// window that the end of the trace merely cut off. So this goes down only through parts that have failed for
/// certain, and never into a trigger. Robustness just chooses among them: the worst of what all had to
/// hold, and the best of what would each have done.
class Obstacles {
public:
    Obstacles(const Specification& spec, Part root, const Trace& trace);

    /// Whatever follows the trace.
    bool fails(Part part, std::size_t sample) const;

    /// Empty unless the part fails, and a comparison is the cause rather than a constant or the trace's
    /// start.
    std::optional<Obstacle> of(Part part, std::size_t sample);

private:
    std::optional<Obstacle> derive(Part part, std::size_t sample);
    std::optional<Obstacle> among_members(Part part, std::size_t sample);
    std::optional<Obstacle> in_window(Part part, std::size_t sample);
    double score(Part part, std::size_t sample) const;

    const Specification& spec_;
    TruthEvaluator truth_;
    ScoreEvaluator scores_;
    std::size_t length_;
    std::set<std::pair<Part, std::size_t>> without_obstacle_;
};

}  // namespace atest
