#include "search/code/line_chooser.hpp"

#include <algorithm>
#include <cmath>

#include "search/adaptive/bandit.hpp"
#include "search/code/edits.hpp"
#include "search/code/tuning.hpp"

namespace atest {

std::optional<LineSearch> LineChooser::solve(const CodeTarget& target, const CodeTargets::Comparison& known,
                                             const Trace& origin) {
    const std::size_t sample = target.operands.sample;
    const bool by_units = known.whole && (!known.is_measurement() || random_.chance(0.5));
    const double step = by_units ? static_cast<double>(random_.below(2))
                                 : known.widest_gap * random_.log_uniform(tuning::code::settled_share / 2,
                                                                          tuning::code::widest_overshoot);
    LineSearch::Line line{.origin = origin,
                          .begin = random_.chance(tuning::code::from_start_chance)
                                       ? 0
                                       : sample + 1 - draw_samples(sample + 1, random_),
                          .ramps = random_.chance(tuning::code::ramp_chance),
                          .site = target.site,
                          .watched_sample = sample,
                          .wanted_gap = random_.chance(0.5) ? step : -step,
                          .tolerance = step / 2};
    if (random_.chance(0.5)) {
        return begin_line(std::move(line), target.operands.gap());
    }
    // Held inputs let a slow plant arrive, and stay.
    hold_from(sample, space_, line.origin);
    line.watched_sample = sample + random_.below(space_.length() - sample);
    return begin_line(std::move(line), std::nullopt);
}

std::optional<LineSearch> LineChooser::dwell(const CodeTarget& target, const Trace& origin) {
    const CloseCall* drawn = draw_close_call(target);
    if (drawn == nullptr) {
        return std::nullopt;
    }
    const CloseCall& call = *drawn;
    const std::size_t sample = call.operands.sample;
    const std::size_t left = space_.length() - 1 - sample;
    const std::size_t stay = random_.chance(tuning::code::long_stay_chance) ? 1 + random_.below(left)
                                                                            : draw_samples(left, random_);
    LineSearch::Line line{.origin = origin,
                          .begin = sample + random_.below(2),
                          .ramps = random_.chance(tuning::code::ramp_chance),
                          .site = call.site,
                          .watched_sample = sample + stay,
                          .wanted_gap = call.operands.gap(),
                          .tolerance = std::abs(call.operands.gap()) / 2};
    hold_from(sample, space_, line.origin);
    return begin_line(std::move(line), std::nullopt);
}

std::optional<LineSearch> LineChooser::carry(const CodeTarget& target, const Prefix& partner) {
    const CloseCall* call = draw_close_call(target);
    if (call == nullptr || partner.record.expired()) {
        return std::nullopt;
    }
    const std::size_t sample = partner.samples - 1;
    return begin_line({.origin = partner.record.lock()->trace,
                       .begin = random_.chance(0.5) ? 0 : sample + 1 - draw_samples(sample + 1, random_),
                       .site = call->site,
                       .watched_sample = sample,
                       .wanted_gap = call->operands.gap(),
                       .tolerance = std::abs(call->operands.gap()) / 2},
                      std::nullopt);
}

void LineChooser::note_no_effect(const LineSearch::Line& line) {
    ++without_effect_[{without_context(line.site), line.dimension.signal}];
}

/// A comparison that was close at the time of an event may be the edge of a band that the event needs.
const CloseCall* LineChooser::draw_close_call(const CodeTarget& target) {
    std::vector<double> weights;
    for (const CloseCall& call : *target.close_calls) {
        const double apart = std::abs(static_cast<double>(call.operands.sample) - target.operands.sample);
        // The inside of a narrow band is an outcome that seldom occurs.
        const double unlikeliness = (1 + apart) * (1 + apart) * static_cast<double>(call.count);
        weights.push_back(call.operands.sample + 1 < space_.length() ? 1 / unlikeliness : 0);
    }
    const auto drawn = try_draw_weighted(weights, random_);
    return drawn ? &(*target.close_calls)[*drawn] : nullptr;
}

std::optional<LineSearch> LineChooser::begin_line(LineSearch::Line line, std::optional<double> origin_gap) {
    std::vector<double> weights;
    for (const Dimension& dimension : space_.dimensions()) {
        const bool is_gradual = dimension.range.width() > (dimension.whole ? 1 : 0);
        weights.push_back(is_gradual
                              ? std::pow(tuning::code::without_effect_factor,
                                         without_effect_[{without_context(line.site), dimension.signal}])
                              : 0);
    }
    const auto chosen = try_draw_weighted(weights, random_);
    if (!chosen) {
        return std::nullopt;
    }
    line.dimension = space_.dimensions()[*chosen];
    if (*chosen >= space_.inputs().size()) {
        line.begin = 0;
        line.ramps = false;
    }
    // Towards the middle, where the range does not cut the step off.
    const Range range = line.dimension.range;
    const double size = std::max(
        line.dimension.whole ? 1.0 : 0.0,
        range.width() * random_.log_uniform(tuning::code::least_first_step, tuning::code::most_first_step));
    const bool rises =
        line.origin[line.dimension.signal][line.watched_sample] < range.low + range.width() / 2;
    return LineSearch(std::move(line), rises ? size : -size, origin_gap);
}

}  // namespace atest
