#include "search/code/code_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/adaptive/bandit.hpp"
#include "search/adaptive/difference.hpp"
#include "search/adaptive/mutation.hpp"
#include "search/adaptive/tuning.hpp"
#include "search/adaptive/waveforms.hpp"
#include "search/code/patch.hpp"

namespace atest {

CodeSearch::CodeSearch(InputSpace& space, const Archive& archive, Random& random)
    : space_(space),
      random_(random),
      targets_(space, archive),
      drawing_(space, random),
      mutation_priors_(mutation_priors(space)) {}

bool CodeSearch::is_due(std::size_t simulations) {
    const double share = std::max(tuning::code::share_per_progress * progress_rate_,
                                  tuning::code::share_per_simulation * static_cast<double>(simulations));
    return targets_.size() > 0 && !space_.dimensions().empty() &&
           simulations >= tuning::code::simulations_before &&
           random_.chance(std::clamp(share, tuning::code::least_share, tuning::code::most_share));
}

std::optional<CodeSearch::Candidate> CodeSearch::propose() {
    Candidate candidate;
    if (!unfinished_.empty()) {
        candidate.move = std::move(unfinished_.front());
        unfinished_.pop_front();
    } else {
        std::vector<double> weights(targets_.size());
        for (std::size_t index = 0; index < weights.size(); ++index) {
            weights[index] = targets_.weight_of(index);
        }
        if (std::ranges::max(weights) == 0) {
            return std::nullopt;
        }
        candidate.move.target = draw_weighted(weights, random_);
        CodeTarget& target = targets_[candidate.move.target];
        candidate.move.kind = choose_move(target);
        // Charged now, since a candidate that is not new is never simulated.
        ++target.failures[index_of(candidate.move.kind)];
        candidate.trace = target.record.lock()->trace;
        if (!vary(target, candidate.move, candidate.trace)) {
            return std::nullopt;
        }
    }
    CodeTarget& target = targets_[candidate.move.target];
    ++target.staleness;
    if (candidate.move.line_search) {
        candidate.trace = candidate.move.line_search->candidate();
    }
    space_.repair(candidate.trace);
    if (const std::shared_ptr<Record> parent = target.record.lock()) {
        candidate.shared_prefix = first_difference(parent->trace, candidate.trace, space_);
    }
    return candidate;
}

void CodeSearch::reward(Move move, const Footprint& footprint, bool progress) {
    progress_rate_ += ((progress ? 1 : 0) - progress_rate_) / tuning::code::progress_memory;
    if (progress) {
        targets_[move.target].failures[index_of(move.kind)] *= tuning::code::staleness_kept;
    }
    if (!move.line_search) {
        return;
    }
    if (move.line_search->advance(footprint)) {
        unfinished_.push_back(std::move(move));
    } else if (move.line_search->had_no_effect()) {
        const LineSearch::Line& line = move.line_search->line();
        ++without_effect_[{without_context(line.site), line.dimension.signal}];
    }
}

CodeMove CodeSearch::choose_move(const CodeTarget& target) {
    std::array<double, code_move_count> weights = tuning::code::moves_to_match;
    if (target.kind == CodeTarget::Kind::follow) {
        weights = tuning::code::moves_to_follow;
    } else if (targets_.is_state(target)) {
        weights = tuning::code::moves_in_state;
    } else if (target.kind == CodeTarget::Kind::frequent) {
        weights = tuning::code::moves_to_frequent;
    } else if (target.kind == CodeTarget::Kind::approach) {
        weights = targets_.comparison(target.site).whole ? tuning::code::moves_to_whole
                                                         : tuning::code::moves_to_real;
    }
    for (std::size_t move = 0; move < code_move_count; ++move) {
        weights[move] /= 1 + target.failures[move];
    }
    return id_at<CodeMove>(draw_weighted(weights, random_));
}

bool CodeSearch::vary(const CodeTarget& target, Move& move, Trace& trace) {
    const std::size_t sample = target.operands.sample;
    switch (move.kind) {
        case CodeMove::patch: {
            const bool exactly = target.kind == CodeTarget::Kind::match;
            const bool left_echoes = !echoes_of(target.operands, 1, space_, trace).empty();
            const bool wants_left = !left_echoes && !echoes_of(target.operands, 0, space_, trace).empty();
            return patch(target.operands,
                         exactly      ? target.aspect
                         : wants_left ? 0
                                      : 1,
                         exactly, space_, trace, random_);
        }
        case CodeMove::solve:
        case CodeMove::dwell:
            move.line_search = move.kind == CodeMove::solve ? solve(target, trace) : dwell(target, trace);
            return move.line_search.has_value();
        case CodeMove::repeat:
            repeat(target, trace);
            return true;
        case CodeMove::mutate:
            mutate_before(sample, trace);
            return true;
        case CodeMove::redraw:
            return redraw_one_input(target, trace);
        case CodeMove::extend:
            break;
    }
    if (sample + 1 >= space_.length()) {
        return false;
    }
    if (random_.chance(tuning::code::hold_chance)) {
        hold_from(sample, trace);
    } else {
        drawing_.draw_sequel(trace, sample + 1);
    }
    return true;
}

bool CodeSearch::redraw_one_input(const CodeTarget& target, Trace& trace) {
    if (space_.inputs().empty()) {
        return false;
    }
    const std::size_t sample = target.operands.sample;
    const std::size_t from = target.kind == CodeTarget::Kind::frequent
                                 ? random_.below(sample + 1)
                                 : sample + draw_samples(space_.length() - sample) - 1;
    hold_from(sample, trace);
    const Dimension& input = random_.pick(space_.inputs());
    draw_waveform(pick_waveform(random_), input, trace[input.signal].subspan(from), random_);
    return true;
}

std::size_t CodeSearch::draw_samples(std::size_t most) {
    return std::clamp<std::size_t>(random_.log_uniform(1, static_cast<double>(most) + 1), 1,
                                   std::max<std::size_t>(most, 1));
}

void CodeSearch::hold_from(std::size_t sample, Trace& trace) const {
    for (const Dimension& input : space_.inputs()) {
        std::ranges::fill(trace[input.signal].subspan(sample), double{trace[input.signal][sample]});
    }
}

void CodeSearch::mutate_before(std::size_t sample, Trace& trace) {
    do {
        mutate(id_at<Mutation>(draw_weighted(mutation_priors_, random_)), space_, sample, trace, random_);
    } while (random_.chance(tuning::proposer::further_mutation_chance));
}

std::optional<LineSearch> CodeSearch::begin_line(LineSearch::Line line, std::optional<double> origin_gap) {
    std::vector<double> weights;
    for (const Dimension& dimension : space_.dimensions()) {
        const bool is_gradual = dimension.range.width() > (dimension.whole ? 1 : 0);
        weights.push_back(is_gradual
                              ? std::pow(tuning::code::without_effect_factor,
                                         without_effect_[{without_context(line.site), dimension.signal}])
                              : 0);
    }
    if (std::ranges::max(weights) == 0) {
        return std::nullopt;
    }
    const std::size_t chosen = draw_weighted(weights, random_);
    line.dimension = space_.dimensions()[chosen];
    if (chosen >= space_.inputs().size()) {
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

std::optional<LineSearch> CodeSearch::solve(const CodeTarget& target, const Trace& origin) {
    const CodeTargets::Comparison& known = targets_.comparison(target.site);
    const std::size_t sample = target.operands.sample;
    const double step = known.whole ? static_cast<double>(random_.below(2))
                                    : known.widest_gap * random_.log_uniform(tuning::code::settled_share / 2,
                                                                             tuning::code::widest_overshoot);
    LineSearch::Line line{
        .origin = origin,
        .begin = random_.chance(tuning::code::from_start_chance) ? 0 : sample + 1 - draw_samples(sample + 1),
        .ramps = random_.chance(tuning::code::ramp_chance),
        .site = target.site,
        .watched_sample = sample,
        .wanted_gap = random_.chance(0.5) ? step : -step,
        .tolerance = step / 2};
    if (random_.chance(0.5)) {
        return begin_line(std::move(line), target.operands.gap());
    }
    // Held inputs let a slow plant arrive, and stay.
    hold_from(sample, line.origin);
    line.watched_sample = sample + random_.below(space_.length() - sample);
    return begin_line(std::move(line), std::nullopt);
}

/// A comparison that was close at the time of an event may be the edge of a band that the event needs.
std::optional<LineSearch> CodeSearch::dwell(const CodeTarget& target, const Trace& origin) {
    std::vector<double> weights;
    for (const CloseCall& call : *target.close_calls) {
        const double apart = std::abs(static_cast<double>(call.operands.sample) - target.operands.sample);
        // The inside of a narrow band is an outcome that seldom occurs.
        const double unlikeliness = (1 + apart) * (1 + apart) * static_cast<double>(call.count);
        weights.push_back(call.operands.sample + 1 < space_.length() ? 1 / unlikeliness : 0);
    }
    if (weights.empty() || std::ranges::max(weights) == 0) {
        return std::nullopt;
    }
    const CloseCall& call = (*target.close_calls)[draw_weighted(weights, random_)];
    const std::size_t sample = call.operands.sample;
    const std::size_t left = space_.length() - 1 - sample;
    const std::size_t stay =
        random_.chance(tuning::code::long_stay_chance) ? 1 + random_.below(left) : draw_samples(left);
    LineSearch::Line line{.origin = origin,
                          .begin = sample + random_.below(2),
                          .ramps = random_.chance(tuning::code::ramp_chance),
                          .site = call.site,
                          .watched_sample = sample + stay,
                          .wanted_gap = call.operands.gap(),
                          .tolerance = std::abs(call.operands.gap()) / 2};
    hold_from(sample, line.origin);
    return begin_line(std::move(line), std::nullopt);
}

void CodeSearch::repeat(const CodeTarget& target, Trace& trace) {
    const std::size_t sample = target.operands.sample;
    std::size_t begin = sample + 1 - draw_samples(sample + 1);
    std::size_t end = sample + draw_samples(std::min(space_.length() - sample, sample + 1 - begin));
    if (target.cycle.exists() && random_.chance(tuning::code::known_cycle_chance)) {
        begin = target.cycle.start + 1;
        end = target.cycle.end + 1;
    }
    std::vector<std::size_t> cycle(end - begin);
    std::iota(cycle.begin(), cycle.end(), begin);
    if (random_.chance(tuning::code::vary_cycle_chance)) {
        // A shorter cycle fits more often, and harder inputs may allow a shorter one.
        const std::size_t dropped = draw_samples(cycle.size()) / 2;
        const auto first =
            cycle.begin() + static_cast<std::ptrdiff_t>(random_.below(cycle.size() - dropped + 1));
        cycle.erase(first, first + static_cast<std::ptrdiff_t>(dropped));
        if (!space_.inputs().empty() && (dropped == 0 || random_.chance(0.5))) {
            const Dimension& input = random_.pick(space_.inputs());
            const std::span<double> values = trace[input.signal].subspan(begin + random_.below(end - begin));
            std::ranges::fill(values.first(std::min(values.size(), draw_samples(end - begin))),
                              draw_level(input, random_));
        }
    }
    const std::size_t from = random_.chance(0.5) ? begin : random_.chance(0.5) ? 0 : random_.below(begin + 1);
    for (const Dimension& input : space_.inputs()) {
        const std::span<double> values = trace[input.signal];
        const std::vector<double> old(values.begin(), values.end());
        for (std::size_t index = from; index < values.size(); ++index) {
            values[index] = old[cycle[(index - from) % cycle.size()]];
        }
    }
}

}  // namespace atest
