#pragma once

#include "search/code/line_search.hpp"
#include "search/code/targets.hpp"
#include "support/random.hpp"

namespace atest {

/// Chooses the comparison, the sample and the input of a line search. Each gives none if nothing fits.
class LineChooser {
public:
    LineChooser(const InputSpace& space, Random& random) : space_(space), random_(random) {}

    /// To close the gap of the target's comparison.
    std::optional<LineSearch> solve(const CodeTarget& target, const CodeTargets::Comparison& known,
                                    const Trace& origin);
    /// To make a close call of the target's simulation last.
    std::optional<LineSearch> dwell(const CodeTarget& target, const Trace& origin);
    /// To make such a close call happen at the end of `partner`.
    std::optional<LineSearch> carry(const CodeTarget& target, const Prefix& partner);

    void note_no_effect(const LineSearch::Line& line);

private:
    const CloseCall* draw_close_call(const CodeTarget& target);
    std::optional<LineSearch> begin_line(LineSearch::Line line, std::optional<double> origin_gap);

    const InputSpace& space_;
    Random& random_;
    std::map<std::pair<Site, SignalId>, double> without_effect_;  ///< line searches that have shown none
};

}  // namespace atest
