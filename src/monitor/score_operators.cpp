#include "monitor/score_operators.hpp"

#include <algorithm>

#include "spec/queries.hpp"

namespace atest {
namespace {

// A past operator is its future twin with time running backwards.
struct Forwards {
    static auto start(auto& samples) { return samples.begin(); }
};
struct Backwards {
    static auto start(auto& samples) { return samples.rbegin(); }
};

struct Least {
    static constexpr double neutral = std::numeric_limits<double>::infinity();
    double operator()(double a, double b) const { return a < b ? a : b; }
};
struct Greatest {
    static constexpr double neutral = -Least::neutral;
    double operator()(double a, double b) const { return a > b ? a : b; }
};

/// x[t] becomes x[t + distance].
template <class Samples>
void advance_scores(Samples x, std::ptrdiff_t length, std::size_t distance, double beyond) {
    if (distance > 0) {
        const auto gone = static_cast<std::ptrdiff_t>(std::min<std::size_t>(distance, length));
        std::fill(std::copy(x + gone, x + length, x), x + length, beyond);
    }
}

/// x[t] becomes the extreme of `width` samples from t on. Each pass doubles the width, and is vectorised.
template <class Pick, class Samples>
void slide_by_doubling(Samples x, std::ptrdiff_t length, std::ptrdiff_t width) {
    for (std::ptrdiff_t covered = 1; covered < width; covered *= 2) {
        const std::ptrdiff_t step = std::min(covered, width - covered);
        for (std::ptrdiff_t t = 0; t < length - step; ++t) {
            x[t] = Pick{}(x[t], x[t + step]);
        }
    }
}

/// The same in two passes (van Herk, Gil and Werman): cut into blocks of `width`, each window is the end of
/// one block and the start of the next.
template <class Pick, class Samples>
void slide_by_blocks(Samples x, std::ptrdiff_t length, std::ptrdiff_t width) {
    for (std::ptrdiff_t start = 0; start < length; start += width) {
        const std::ptrdiff_t end = std::min(start + width, length);
        double extreme = Pick::neutral;
        for (std::ptrdiff_t t = end - 1; t >= start; --t) {
            x[t] = extreme = Pick{}(extreme, x[t]);
        }
        extreme = Pick::neutral;
        for (std::ptrdiff_t t = start + 1; t < end && end < length; ++t) {
            extreme = Pick{}(extreme, x[std::min(t + width, length) - 1]);
            x[t] = Pick{}(x[t], extreme);
        }
    }
}

template <class Pick, class Samples>
void slide(Samples x, std::ptrdiff_t length, Window window) {
    constexpr std::ptrdiff_t narrow = 32;
    const auto width =
        static_cast<std::ptrdiff_t>(std::min<std::size_t>(window.last - window.first, length)) + 1;
    if (width <= narrow) {
        slide_by_doubling<Pick>(x, length, width);
    } else {
        slide_by_blocks<Pick>(x, length, width);
    }
    advance_scores(x, length, window.first, Pick::neutral);
}

template <class Function>
void combine_scores(std::span<double> scores, std::span<const double> others, Function function) {
    std::transform(scores.begin(), scores.end(), others.begin(), scores.begin(), function);
}

}  // namespace

void ScoreOperators::apply(const Formula& formula, std::span<double> scores, std::span<const double> right) {
    switch (formula.kind) {
        case FormulaKind::truth:
            return std::fill(scores.begin(), scores.end(), Least::neutral);
        case FormulaKind::falsity:
            return std::fill(scores.begin(), scores.end(), Greatest::neutral);
        case FormulaKind::negation:
            return combine_scores(scores, scores, [](double a, double) { return -a; });
        case FormulaKind::conjunction:
            return combine_scores(scores, right, Least{});
        case FormulaKind::disjunction:
            return combine_scores(scores, right, Greatest{});
        case FormulaKind::implication:
            return combine_scores(scores, right, [](double a, double b) { return Greatest{}(-a, b); });
        default:
            return looks_ahead(formula.kind) ? apply_temporal<Forwards>(formula, scores, right)
                                             : apply_temporal<Backwards>(formula, scores, right);
    }
}

template <class Time>
void ScoreOperators::apply_temporal(const Formula& formula, std::span<double> scores,
                                    std::span<const double> right) {
    if (operand_count(formula.kind) == 2) {
        until<Time>(formula.window, scores, right);
    } else if (is_universal(formula.kind)) {
        slide<Least>(Time::start(scores), std::ssize(scores), window_of(formula));
    } else {
        slide<Greatest>(Time::start(scores), std::ssize(scores), window_of(formula));
    }
}

/// p until[a,b] q  =  always[0,a-1] p  and  eventually[a,a] ((p until q) and eventually[0,b-a] q)
template <class Time>
void ScoreOperators::until(Window window, std::span<double> scores, std::span<const double> right) {
    const std::ptrdiff_t length = std::ssize(scores);
    reached_.resize(scores.size());
    const auto p = Time::start(scores);
    const auto q = Time::start(right);
    const auto reached = Time::start(reached_);
    double later = Greatest::neutral;
    for (std::ptrdiff_t t = length - 1; t >= 0; --t) {
        reached[t] = later = Greatest{}(q[t], Least{}(p[t], later));
    }
    if (window.bounded()) {
        within_.assign(right.begin(), right.end());
        slide<Greatest>(Time::start(within_), length, {0, window.last - window.first});
        combine_scores(reached_, within_, Least{});
    }
    if (window.first == 0) {
        std::ranges::copy(reached_, scores.begin());
        return;
    }
    advance_scores(reached, length, window.first, Greatest::neutral);
    slide<Least>(p, length, {0, window.first - 1});
    combine_scores(scores, reached_, Least{});
}

}  // namespace atest
