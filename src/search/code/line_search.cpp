#include "search/code/line_search.hpp"

#include <algorithm>
#include <cmath>

#include "search/code/tuning.hpp"

namespace atest {

LineSearch::LineSearch(Line line, double first_offset, std::optional<double> origin_gap)
    : line_(std::move(line)), first_offset_(allowed(first_offset)), offset_(origin_gap ? first_offset_ : 0) {
    if (origin_gap) {
        points_.push_back({0, *origin_gap - line_.wanted_gap});
    }
}

double LineSearch::allowed(double offset) const {
    const double width = line_.dimension.range.width();
    offset = std::clamp(offset, -width, width);
    return line_.dimension.whole && !line_.ramps ? std::round(offset) : offset;
}

Trace LineSearch::candidate() const {
    Trace trace = line_.origin;
    const std::span<double> values = trace[line_.dimension.signal].subspan(line_.begin);
    const auto rise = static_cast<double>(line_.watched_sample + 1 - line_.begin);
    for (std::size_t index = 0; index < values.size(); ++index) {
        values[index] += offset_ * (line_.ramps ? static_cast<double>(index + 1) / rise : 1);
    }
    return trace;
}

std::optional<double> LineSearch::next_offset() const {
    if (points_.size() == 1) {
        return first_offset_;
    }
    std::vector<Point> best = points_;
    std::ranges::stable_sort(best, {}, [](const Point& point) { return std::abs(point.miss); });
    const auto secant = [&](const Point& other) {
        return best[0].offset - best[0].miss * (other.offset - best[0].offset) / (other.miss - best[0].miss);
    };
    const double guess = best[1].miss == best[0].miss ? best[0].offset : secant(best[1]);
    const auto opposite =
        std::ranges::find_if(best, [&](const Point& point) { return point.miss * best[0].miss < 0; });
    if (opposite != best.end() && (guess - best[0].offset) * (guess - opposite->offset) >= 0) {
        return (best[0].offset + opposite->offset) / 2;
    }
    return std::isfinite(guess) ? std::optional(guess) : std::nullopt;
}

bool LineSearch::advance(const Footprint& footprint) {
    const auto visits = std::ranges::find(footprint.comparisons, line_.site, &ComparisonVisits::site);
    std::optional<double> next;
    if (visits != footprint.comparisons.end() && visits->watched.exists() &&
        visits->watched.sample >= line_.begin) {
        points_.push_back({offset_, visits->watched.gap() - line_.wanted_gap});
        next = std::abs(points_.back().miss) <= line_.tolerance ? std::nullopt : next_offset();
    } else if (!points_.empty()) {
        // The step has led away from the code that makes the comparison.
        next = (points_.back().offset + offset_) / 2;
    }
    if (!next || ++steps_ >= tuning::code::most_line_steps) {
        return false;
    }
    offset_ = allowed(*next);
    return std::ranges::count(points_, offset_, &Point::offset) == 0;
}

}  // namespace atest
