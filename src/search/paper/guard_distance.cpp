#include "search/paper/guard_distance.hpp"

#include <algorithm>
#include <limits>

#include "monitor/comparisons.hpp"

namespace atest::paper {

GuardDistance::GuardDistance(Bench& bench, const Guard& guard)
    : spec_(bench.campaign().spec()), guard_(guard) {
    for (const Cube& cube : guard.cases) {
        for (const Literal& literal : cube) {
            if (!scales_.contains(literal.comparison)) {
                scales_[literal.comparison] = bench.scale_of(literal.comparison);
            }
        }
    }
}

double GuardDistance::operator()(const Trace& trace) {
    samples_.resize(trace.length());
    for (const auto& [comparison, scale] : scales_) {
        evaluate_margin(spec_, comparison, trace, samples_);
        margins_[comparison] = samples_.back() / scale;
    }
    double nearest = std::numeric_limits<double>::infinity();
    for (const Cube& cube : guard_.cases) {
        double distance = 0;
        for (const Literal& literal : cube) {
            distance += std::max(0.0, (literal.positive ? -1 : 1) * margins_[literal.comparison]);
        }
        nearest = std::min(nearest, distance);
    }
    return nearest;
}

}  // namespace atest::paper
