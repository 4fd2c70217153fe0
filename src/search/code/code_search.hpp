#pragma once

#include <deque>

#include "search/adaptive/drawing.hpp"
#include "search/code/line_search.hpp"
#include "search/code/targets.hpp"

namespace atest {

/// Makes candidates from what an instrumented model tells of its code, as a fuzzer does, but for signals over
/// time: each target knows the sample that matters, and the cycle that moved it on.
class CodeSearch {
public:
    struct Move {
        std::size_t target = 0;
        CodeMove kind = CodeMove::mutate;
        std::optional<LineSearch> line_search;
    };

    struct Candidate {
        Trace trace;  ///< admissible
        std::size_t shared_prefix = 0;
        Move move;
    };

    CodeSearch(InputSpace& space, const Archive& archive, Random& random);

    /// For every simulation, whoever made it. Returns whether it was progress.
    bool note(const std::shared_ptr<Record>& record, const Footprint& footprint) {
        return targets_.note(record, footprint);
    }

    /// Whether the next candidate should be one of these. Never for a plain model.
    bool is_due(std::size_t simulations);
    std::optional<Candidate> propose();
    void reward(Move move, const Footprint& footprint, bool progress);

private:
    CodeMove choose_move(const CodeTarget& target);
    bool vary(const CodeTarget& target, Move& move, Trace& trace);
    std::optional<LineSearch> solve(const CodeTarget& target, const Trace& origin);
    std::optional<LineSearch> dwell(const CodeTarget& target, const Trace& origin);
    std::optional<LineSearch> begin_line(LineSearch::Line line, std::optional<double> origin_gap);
    bool redraw_one_input(const CodeTarget& target, Trace& trace);
    void repeat(const CodeTarget& target, Trace& trace);
    void mutate_before(std::size_t sample, Trace& trace);
    void hold_from(std::size_t sample, Trace& trace) const;
    /// From 1 to `most`.
    std::size_t draw_samples(std::size_t most);

    InputSpace& space_;
    Random& random_;
    CodeTargets targets_;
    Drawing drawing_;
    std::vector<double> mutation_priors_;
    std::deque<Move> unfinished_;                                 ///< line searches
    std::map<std::pair<Site, SignalId>, double> without_effect_;  ///< line searches that have shown none
    double progress_rate_ = 1;                                    ///< of recent candidates
};

}  // namespace atest
