#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "spec/arithmetic.hpp"
#include "spec/kinds.hpp"
#include "trace/trace.hpp"

namespace atest::testing {

/// The semantics word for word, one sample and one window at a time.
class ByDefinition {
public:
    /// `truth` and `kleene` give 1 or -1; `kleene` gives 0 where the samples after the trace decide.
    enum class Mode { robustness, truth, kleene };

    ByDefinition(const Specification& spec, const Trace& trace, Mode mode)
        : spec_(spec), trace_(trace), mode_(mode) {}

    const std::vector<double>& values(FormulaId id, bool positive = true) {
        std::vector<double>& result = known_[{id, positive}];
        while (result.size() < trace_.length()) {
            const double found = value(spec_[id], positive, static_cast<long>(result.size()));
            result.push_back(mode_ == Mode::robustness ? found : std::clamp(found, -1.0, 1.0));
        }
        return result;
    }

private:
    static constexpr double top = std::numeric_limits<double>::infinity();

    double term(TermId id, long t) const {
        const Term& node = spec_[id];
        if (operand_count(node.kind) == 0) {
            return node.kind == TermKind::constant ? node.value : trace_[node.signal][t];
        }
        const double left = term(node.left, node.kind == TermKind::prev ? std::max(t - 1, 0L) : t);
        return calculate(node.kind, left, operand_count(node.kind) == 2 ? term(node.right, t) : 0);
    }

    double comparison(const Formula& node, bool positive, long t) const {
        const double l = term(node.lhs, t);
        const double r = term(node.rhs, t);
        if (std::isnan(l) || std::isnan(r)) {
            return positive ? -top : top;
        }
        const std::array margins{r - l, r - l, l - r, l - r, -std::abs(l - r), std::abs(l - r)};
        const std::array truths{(l < r), l <= r, (l > r), l >= r, l == r, l != r};
        return mode_ == Mode::robustness         ? margins[index_of(node.relation)]
               : truths[index_of(node.relation)] ? 1
                                                 : -1;
    }

    double temporal(const Formula& node, bool positive, long t) {
        const bool binary = operand_count(node.kind) == 2;
        const std::vector<double>& left = values(node.left, positive);
        const std::vector<double>& right = binary ? values(node.right, positive) : left;
        const Window window = window_of(node);
        const double sign = is_universal(node.kind) ? -1 : 1;
        double best = -top;
        double on_the_way = top;
        for (std::size_t distance = 0; distance <= window.last; ++distance) {
            const long at = t + (looks_ahead(node.kind) ? 1 : -1) * static_cast<long>(distance);
            if (at < 0 || at >= std::ssize(left)) {
                best = at > 0 && mode_ == Mode::kleene ? std::max(best, std::min(on_the_way, 0.0)) : best;
                break;
            }
            best = distance >= window.first ? std::max(best, std::min(on_the_way, sign * right[at])) : best;
            on_the_way = binary ? std::min(on_the_way, left[at]) : top;
        }
        return sign * best;
    }

    double value(const Formula& node, bool positive, long t) {
        switch (node.kind) {
            case FormulaKind::truth:
                return top;
            case FormulaKind::falsity:
                return -top;
            case FormulaKind::comparison:
                return comparison(node, positive, t);
            case FormulaKind::negation:
                return -values(node.left, !positive)[t];
            case FormulaKind::conjunction:
                return std::min(values(node.left, positive)[t], values(node.right, positive)[t]);
            case FormulaKind::disjunction:
                return std::max(values(node.left, positive)[t], values(node.right, positive)[t]);
            case FormulaKind::implication:
                return std::max(-values(node.left, !positive)[t], values(node.right, positive)[t]);
            default:
                return temporal(node, positive, t);
        }
    }

    const Specification& spec_;
    const Trace& trace_;
    Mode mode_;
    std::map<std::pair<FormulaId, bool>, std::vector<double>> known_;
};

}  // namespace atest::testing
