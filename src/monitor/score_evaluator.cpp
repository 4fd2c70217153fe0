#include "monitor/score_evaluator.hpp"

#include <algorithm>
#include <cmath>

namespace atest {

ScoreEvaluator::ScoreEvaluator(const Specification& spec, std::span<const FormulaId> roots)
    : spec_(&spec), index_(spec, roots) {}

void ScoreEvaluator::evaluate(std::size_t length, const Scorer& scorer) {
    length_ = length;
    scores_.resize(std::max(scores_.size(), index_.size() * length));
    for (const FormulaId id : index_.formulas()) {
        const Formula& formula = (*spec_)[id];
        const std::span<double> result = std::span(scores_).subspan(index_[id] * length, length);
        if (formula.kind == FormulaKind::comparison) {
            scorer(id, result);
            for (double& score : result) {
                score = std::isnan(score) ? -std::numeric_limits<double>::infinity() : score;
            }
            continue;
        }
        const int operands = operand_count(formula.kind);
        if (operands > 0) {
            std::ranges::copy(scores(formula.left), result.begin());
        }
        operators_.apply(formula, result, operands > 1 ? scores(formula.right) : std::span<const double>{});
    }
}

std::span<const double> ScoreEvaluator::scores(FormulaId formula) const {
    return std::span(scores_).subspan(index_[formula] * length_, length_);
}

std::optional<CriticalPoint> ScoreEvaluator::critical_point(FormulaId formula, std::size_t sample) const {
    CriticalPoint point{formula, sample};
    while ((*spec_)[point.comparison].kind != FormulaKind::comparison) {
        const auto origin = origin_of(point.comparison, point.sample);
        if (!origin) {
            return std::nullopt;
        }
        point = {origin->formula, origin->sample, point.positive != origin->negated};
    }
    return point;
}

std::optional<ScoreEvaluator::Origin> ScoreEvaluator::origin_of(FormulaId formula, std::size_t sample) const {
    const Formula& node = (*spec_)[formula];
    const double score = scores(formula)[sample];
    if (operand_count(node.kind) == 0) {
        return std::nullopt;
    }
    if (looks_ahead(node.kind) || looks_back(node.kind)) {
        return origin_in_window(node, sample, score);
    }
    if (operand_count(node.kind) == 2 && scores(node.right)[sample] == score) {
        return Origin{node.right, sample};
    }
    return Origin{node.left, sample, negates_left(node.kind)};
}

/// The nearest sample that gives the score.
std::optional<ScoreEvaluator::Origin> ScoreEvaluator::origin_in_window(const Formula& formula,
                                                                       std::size_t sample,
                                                                       double score) const {
    const Window window = window_of(formula);
    const bool ahead = looks_ahead(formula.kind);
    const bool binary = operand_count(formula.kind) == 2;
    const std::size_t furthest = std::min(window.last, ahead ? length_ - 1 - sample : sample);
    const std::span<const double> left = scores(formula.left);
    const std::span<const double> right = binary ? scores(formula.right) : left;
    std::optional<Origin> on_the_way;  // where the left operand of `until` or `since` first caps the score
    for (std::size_t distance = binary ? 0 : window.first; distance <= furthest; ++distance) {
        const std::size_t at = ahead ? sample + distance : sample - distance;
        if (distance >= window.first && right[at] == score) {
            return Origin{binary ? formula.right : formula.left, at};
        }
        if (distance >= window.first && right[at] > score && on_the_way) {
            return on_the_way;
        }
        if (binary && !on_the_way && left[at] == score) {
            on_the_way = Origin{formula.left, at};
        }
    }
    return std::nullopt;
}

}  // namespace atest
