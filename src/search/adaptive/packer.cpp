#include "search/adaptive/packer.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "campaign/pieces.hpp"
#include "search/adaptive/difference.hpp"
#include "search/adaptive/mutation.hpp"
#include "search/adaptive/tuning.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

std::vector<std::size_t> window_bounds(const Specification& spec, std::size_t length) {
    std::set<std::size_t> bounds;
    for (const Requirement& requirement : spec.requirements) {
        for (const FormulaId id : subformulas(spec, {&requirement.formula, 1})) {
            if (has_window(spec[id].kind)) {
                bounds.insert({spec[id].window.first, spec[id].window.last});
            }
        }
    }
    std::erase_if(bounds, [&](std::size_t bound) { return bound == 0 || bound >= length - 1; });
    return {bounds.begin(), bounds.end()};
}

/// The first sample at which a held input may jump again.
std::size_t free_from(std::span<const double> values, std::size_t sample, std::size_t hold) {
    std::size_t jump = sample > 0 ? sample - 1 : 0;
    while (jump > 0 && values[jump - 1] == values[jump]) {
        --jump;
    }
    return jump + hold;
}

std::vector<Dimension> chosen_in(const Specification& spec, const InputSpace& space, FormulaId comparison) {
    const std::vector<SignalId> signals = signals_in(spec, comparison);
    std::vector<Dimension> chosen = space.dimensions();
    std::erase_if(chosen, [&](const Dimension& one) { return std::ranges::count(signals, one.signal) == 0; });
    return chosen;
}

}  // namespace

Packer::Packer(Campaign& campaign, Random& random)
    : spec_(campaign.spec()),
      goals_(campaign.regression_goals()),
      shortlist_(campaign.shortlist()),
      space_(campaign.inputs()),
      random_(random),
      edges_(edges_of(campaign.goals().reasoning().builder)),
      windows_(window_bounds(spec_, space_.length())),
      moves_(std::vector(index_of(Move::mutate) + 1, tuning::packer::move)) {
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
        const RegressionKind kind = goals_[goal].kind;
        if ((kind == RegressionKind::threshold || kind == RegressionKind::decides) &&
            !chosen_in(spec_, space_, goals_[goal].leaf.formula).empty()) {
            goals_on_inputs_.push_back(goal);
        }
    }
}

Trace Packer::pick_test(bool members_only) {
    Trace trace = random_.pick(members_only ? shortlist_.members() : shortlist_.entries())->kept->trace;
    trace.resize(space_.length());
    return trace;
}

Packer::Variation Packer::propose() {
    Trace parent = pick_test(random_.chance(tuning::packer::member_chance));
    Variation variation{parent, id_at<Move>(moves_.choose(random_))};
    const std::size_t length = space_.length();
    const std::size_t begin = random_.below(length);
    switch (variation.move) {
        case Move::walk_all:
            walk(variation.trace, 0, length);
            break;
        case Move::walk_rest:
            walk(variation.trace, begin, length);
            break;
        case Move::walk_stretch:
            walk(variation.trace, begin, std::min(length, begin + draw_pause(0) + 1));
            break;
        case Move::sharpen:
            sharpen(variation.trace);
            break;
        case Move::single_out:
            if (const std::optional<std::size_t> goal = pick_goal_on_inputs()) {
                const bool telling = shortlist_.closest(approach_of(*goal, true)) && random_.chance(0.5);
                const Shortlist::Entry& entry = *shortlist_.closest(approach_of(*goal, telling));
                const Nearest nearest = entry.profile.approaches[approach_of(*goal, telling)];
                parent = entry.kept->trace;
                parent.resize(length);
                variation.trace = parent;
                single_out(variation.trace, *goal, nearest.sample,
                           goals_[*goal].is_settled_at(nearest.distance));
            }
            break;
        case Move::splice:
            splice(variation.trace);
            break;
        case Move::mutate:
            mutate(id_at<Mutation>(draw_weighted(mutation_priors(space_), random_)), space_, length - 1,
                   variation.trace, random_);
    }
    space_.repair(variation.trace);
    variation.shared_prefix = first_difference(parent, variation.trace, space_);
    return variation;
}

void Packer::walk(Trace& trace, std::size_t begin, std::size_t end) {
    namespace numbers = tuning::packer;
    // Each walk has a temper of its own, so that some suit a debounce and some a slow loop.
    const double edge_chance = random_.uniform(numbers::least_edge_chance, 1);
    const double brief_chance = random_.unit();
    const std::vector<Dimension>& inputs = space_.inputs();
    if (begin == 0) {
        for (const Dimension& dimension : space_.dimensions()) {
            if (random_.chance(0.5)) {
                const std::size_t samples = spec_[dimension.signal].role == Role::input ? 1 : trace.length();
                std::fill_n(trace[dimension.signal].begin(), samples,
                            draw_value(dimension, trace, 0, edge_chance));
            }
        }
    }
    std::vector<double> liveliness;
    std::vector<std::size_t> free;
    for (const Dimension& input : inputs) {
        liveliness.push_back(random_.log_uniform(numbers::least_liveliness, 1));
        free.push_back(free_from(trace[input.signal], begin, input.hold));
    }

    std::optional<std::pair<std::size_t, double>> to_restore;
    std::size_t next_move = begin > 0 ? begin : draw_pause(brief_chance);
    for (std::size_t sample = std::max<std::size_t>(begin, 1); sample < end && !inputs.empty(); ++sample) {
        for (const Dimension& input : inputs) {
            trace[input.signal][sample] = trace[input.signal][sample - 1];
        }
        if (sample < next_move) {
            continue;
        }
        const auto restored = std::exchange(to_restore, std::nullopt);
        for (bool first = true; first || random_.chance(numbers::further_input_chance); first = false) {
            const bool restores = first && restored;
            const std::size_t chosen = restores ? restored->first : draw_weighted(liveliness, random_);
            if (sample < free[chosen]) {
                continue;
            }
            double& value = trace[inputs[chosen].signal][sample];
            if (!restores && random_.chance(numbers::restore_chance)) {
                to_restore = {chosen, value};
            }
            value = restores ? restored->second : draw_value(inputs[chosen], trace, sample, edge_chance);
            free[chosen] = sample + inputs[chosen].hold;
            next_move = sample + draw_pause(brief_chance);
        }
    }
}

double Packer::draw_value(const Dimension& input, Trace& trace, std::size_t sample, double edge_chance) {
    if (input.whole && input.range.width() == 1) {
        return input.range.low + input.range.high - trace[input.signal][sample];
    }
    if (const std::vector<Edge>& edges = edges_[index_of(input.signal)];
        !edges.empty() && random_.chance(edge_chance)) {
        const Edge& edge = random_.pick(edges);
        // The outputs in the trace are those of other inputs, so an edge that they decide is a guess.
        if (!edge.on_outputs || random_.chance(tuning::packer::guessed_edge_chance)) {
            const std::optional<double> value =
                value_next_to(spec_, edge, input, random_.chance(0.5), trace, sample);
            if (value && *value != trace[input.signal][sample]) {
                return *value;
            }
        }
    }
    if (random_.chance(tuning::packer::range_end_chance)) {
        return random_.chance(0.5) ? input.range.low : input.range.high;
    }
    return rounded(input.at(random_.unit()), input, tuning::packer::digits);
}

std::size_t Packer::draw_pause(double brief_chance) {
    const std::size_t length = space_.length();
    if (random_.chance(brief_chance)) {
        return (1 + random_.below(tuning::packer::longest_brief_pause)) *
               (1 + length / tuning::packer::most_brief_pauses);
    }
    if (!windows_.empty() && random_.chance(tuning::packer::window_pause_chance)) {
        // A window of n spans n + 1 samples: one too few, just enough, and one more.
        const std::size_t window = random_.pick(windows_);
        return window + random_.below(3);
    }
    return static_cast<std::size_t>(random_.log_uniform(1, 1 + static_cast<double>(length) / 2));
}

void Packer::sharpen(Trace& trace) {
    const double share = random_.unit();
    for (const Dimension& input : space_.dimensions()) {
        const std::vector<std::size_t> bounds = piece_bounds(trace[input.signal]);
        const double chance =
            std::min(share, tuning::packer::most_pieces_sharpened / static_cast<double>(bounds.size()));
        for (std::size_t piece = 0; piece + 1 < bounds.size(); ++piece) {
            if (!edges_[index_of(input.signal)].empty() && random_.chance(chance)) {
                sharpen_piece(input, trace, bounds[piece], bounds[piece + 1]);
            }
        }
    }
}

void Packer::sharpen_piece(const Dimension& input, Trace& trace, std::size_t begin, std::size_t end) {
    const std::vector<Edge>& edges = edges_[index_of(input.signal)];
    const auto truths = [&] {
        std::vector<bool> all;
        all.reserve(edges.size());
        for (const Edge& edge : edges) {
            all.push_back(edge.on_outputs || edge.holds(spec_, trace, begin));
        }
        return all;
    };
    const std::vector<bool> before = truths();
    const std::span<double> piece = trace[input.signal].subspan(begin, end - begin);
    const std::size_t first = random_.below(edges.size());
    for (std::size_t tried = 0; tried < edges.size(); ++tried) {
        const Edge& edge = edges[(first + tried) % edges.size()];
        if (const auto value =
                value_next_to(spec_, edge, input, edge.holds(spec_, trace, begin), trace, begin)) {
            const double old = std::exchange(piece.front(), *value);
            const bool crosses_none = truths() == before;
            std::ranges::fill(piece, crosses_none ? *value : old);
            if (crosses_none) {
                return;
            }
        }
    }
}

std::optional<std::size_t> Packer::pick_goal_on_inputs() {
    std::vector<double> weights;
    for (const std::size_t goal : goals_on_inputs_) {
        const auto is_loose = [&](bool telling) {
            const double best = shortlist_.best_distance(approach_of(goal, telling));
            return best < out_of_reach && !goals_[goal].is_settled_at(best);
        };
        weights.push_back(!shortlist_.closest(approach_of(goal, false)) ? 0
                          : is_loose(false) || is_loose(true)           ? tuning::packer::loose_goal_weight
                                                                        : 1);
    }
    const auto drawn = try_draw_weighted(weights, random_);
    return drawn ? std::optional(goals_on_inputs_[*drawn]) : std::nullopt;
}

/// A test that meets a goal has everything else in place, so one change makes its twin on the other side.
void Packer::single_out(Trace& trace, std::size_t index, std::size_t sample, bool crossing) {
    const RegressionGoal& goal = goals_[index];
    // The leaf is read somewhere in the windows above it.
    for (const Descent& descent : goal.path) {
        if (is_timed(spec_, descent.from)) {
            const Timed timed = timed_of(spec_, descent.from);
            const std::size_t room = timed.future ? trace.length() - 1 - sample : sample;
            const std::size_t first = std::min(timed.window.first, room);
            const std::size_t offset = first + random_.below(std::min(timed.window.last, room) - first + 1);
            sample = timed.future ? sample + offset : sample - offset;
        }
    }
    const Dimension input = random_.pick(chosen_in(spec_, space_, goal.leaf.formula));
    const std::vector<std::size_t> bounds = piece_bounds(trace[input.signal]);
    const auto end = std::ranges::upper_bound(bounds, sample);
    std::size_t begin = *std::prev(end);
    if (spec_[input.signal].role == Role::input && input.hold == 1 && random_.chance(0.5)) {
        begin = sample;
    }
    std::optional<double> value;
    if (goal.kind == RegressionKind::threshold) {
        value = value_next_to(spec_, {goal.side, goal.side, goal.tolerance}, input, !crossing, trace, sample);
    }
    std::fill_n(trace[input.signal].subspan(begin).begin(), *end - begin,
                value ? *value : draw_value(input, trace, sample, 1));
}

void Packer::splice(Trace& trace) {
    const Trace donor = pick_test(false);
    const std::size_t length = space_.length();
    const std::size_t to = random_.below(length);
    const std::size_t from = random_.chance(0.5) ? to : random_.below(to + 1);
    const std::size_t count = random_.chance(0.5) ? length - to : 1 + random_.below(length - to);
    for (const Dimension& input : space_.inputs()) {
        std::ranges::copy(donor[input.signal].subspan(from, count), trace[input.signal].subspan(to).begin());
    }
}

}  // namespace atest
