#include "logic/temporal_extent.hpp"

#include <algorithm>
#include <vector>

#include "logic/part.hpp"
#include "spec/queries.hpp"

namespace atest {

TemporalExtent TemporalExtents::operator[](FormulaId formula) {
    if (const auto known = known_.find(formula); known != known_.end()) {
        return known->second;
    }
    // Not `subformulas`, which would walk the known ones again for each formula built on them.
    for (std::vector pending{formula}; !pending.empty();) {
        const Formula& node = spec_[pending.back()];
        const int operands = operand_count(node.kind);
        if (operands > 0 && !known_.contains(node.left)) {
            pending.push_back(node.left);
        } else if (operands > 1 && !known_.contains(node.right)) {
            pending.push_back(node.right);
        } else {
            known_.emplace(pending.back(), derive(pending.back()));
            pending.pop_back();
        }
    }
    return known_.at(formula);
}

TemporalExtent TemporalExtents::derive(FormulaId formula) const {
    const Formula& node = spec_[formula];
    if (operand_count(node.kind) == 0) {
        return {};
    }
    const TemporalExtent left = known_.at(node.left);
    const TemporalExtent right = operand_count(node.kind) == 2 ? known_.at(node.right) : left;
    TemporalExtent extent{left.future || right.future, left.past || right.past,
                          std::max(left.ahead, right.ahead)};

    if (is_timed(spec_, {formula})) {
        const Timed timed = timed_of(spec_, {formula});
        if (timed.future) {
            extent.future = true;
            extent.ahead =
                plus_samples(extent.ahead, timed.window.bounded() ? timed.window.last : timed.window.first);
        } else {
            extent.past = true;
            extent.ahead -= timed.bridge ? 0 : std::min(extent.ahead, timed.window.first);
        }
    }
    return extent;
}

}  // namespace atest
