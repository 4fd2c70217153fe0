#include "coverage/tenses.hpp"

#include <algorithm>

#include "coverage/part.hpp"
#include "spec/queries.hpp"

namespace atest {

Tense Tenses::operator[](FormulaId formula) {
    while (known_.size() <= index_of(formula)) {
        known_.push_back(derive(id_at<FormulaId>(known_.size())));
    }
    return known_[index_of(formula)];
}

Tense Tenses::derive(FormulaId formula) const {
    const Formula& node = spec_[formula];
    if (operand_count(node.kind) == 0) {
        return {};
    }
    const Tense left = known_[index_of(node.left)];
    const Tense right = operand_count(node.kind) == 2 ? known_[index_of(node.right)] : left;
    Tense tense{left.future || right.future, left.past || right.past, std::max(left.ahead, right.ahead)};

    if (is_timed(spec_, {formula})) {
        const Timed timed = timed_of(spec_, {formula});
        if (timed.future) {
            tense.future = true;
            tense.ahead =
                plus_samples(tense.ahead, timed.window.bounded() ? timed.window.last : timed.window.first);
        } else {
            tense.past = true;
            tense.ahead -= timed.bridge ? 0 : std::min(tense.ahead, timed.window.first);
        }
    }
    return tense;
}

}  // namespace atest
