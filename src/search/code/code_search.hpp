#pragma once

#include <deque>

#include "search/adaptive/agenda.hpp"
#include "search/adaptive/drawing.hpp"
#include "search/code/line_chooser.hpp"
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

    CodeSearch(InputSpace& space, const Archive& archive, Agenda& agenda, Random& random);

    /// For every simulation, whoever made it. Returns whether it was progress.
    bool note(const std::shared_ptr<Record>& record, const Footprint& footprint, bool is_aimed) {
        return targets_.note(record, footprint, is_aimed);
    }

    /// Whether the next candidate should be one of these. Never for a plain model.
    bool is_due(std::size_t simulations);
    std::optional<Candidate> propose();
    void reward(Move move, const Footprint& footprint, bool progress);

private:
    CodeMove choose_move(const CodeTarget& target);
    bool vary(const CodeTarget& target, Move& move, Trace& trace);
    void mutate_before(std::size_t sample, Trace& trace);
    /// Another rare event, or a near miss of a requirement. It has no record if there is neither.
    Prefix draw_partner();
    bool splice_with_partner(const CodeTarget& target, Trace& trace);

    InputSpace& space_;
    Agenda& agenda_;
    Random& random_;
    CodeTargets targets_;
    LineChooser lines_;
    Drawing drawing_;
    std::vector<double> mutation_priors_;
    std::deque<Move> unfinished_;  ///< line searches
    double progress_rate_ = 1;     ///< of recent candidates
};

}  // namespace atest
