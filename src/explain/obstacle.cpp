#include "explain/obstacle.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "monitor/signed_margin.hpp"
#include "spec/queries.hpp"

namespace atest {
namespace {

/// What an implication demands. `p implies false` is a way to write `not p`.
Part demand_of(const Specification& spec, Part implication) {
    const auto [no_trigger, response] = sides_of(spec, implication);
    return is_contradiction(spec, response) ? no_trigger : response;
}

/// The part and all below it, except for triggers.
void add_demands(const Specification& spec, Part part, std::set<Part>& demands) {
    if (!demands.insert(part).second || shape_of(spec, part) == Shape::atom) {
        return;
    }
    if (is_implication(spec, part)) {
        add_demands(spec, demand_of(spec, part), demands);
    } else if (is_timed(spec, part)) {
        const Timed timed = timed_of(spec, part);
        add_demands(spec, timed.operand, demands);
        if (timed.bridge && shape_of(spec, part) == Shape::within) {
            add_demands(spec, *timed.bridge, demands);
        }
    } else {
        for (const Part member : members_of(spec, part)) {
            add_demands(spec, member, demands);
        }
    }
}

}  // namespace

Obstacles::Obstacles(const Specification& spec, Part root, const Trace& trace)
    : spec_(spec),
      truth_(spec_, {&root.formula, 1}),
      scores_(spec_, {&root.formula, 1}),
      length_(trace.length()) {
    truth_.evaluate(trace);
    std::set<Part> demands;
    add_demands(spec_, root, demands);
    scores_.evaluate(length_, [&](FormulaId comparison, std::span<double> scores) {
        evaluate_signed_margin(spec_, comparison, trace, scores);
        // How firmly a trigger held must not decide which attempt came closest.
        if (!demands.contains({comparison, true}) && !demands.contains({comparison, false})) {
            for (double& score : scores) {
                score = std::copysign(std::numeric_limits<double>::infinity(), score);
            }
        }
    });
}

bool Obstacles::fails(Part part, std::size_t sample) const {
    return part.value ? truth_.surely_false(part.formula, sample)
                      : truth_.negation_surely_false(part.formula, sample);
}

std::optional<Obstacle> Obstacles::of(Part part, std::size_t sample) {
    if (!fails(part, sample) || without_obstacle_.contains({part, sample})) {
        return std::nullopt;
    }
    const std::optional<Obstacle> obstacle = derive(part, sample);
    if (!obstacle) {
        without_obstacle_.emplace(part, sample);
    }
    return obstacle;
}

std::optional<Obstacle> Obstacles::derive(Part part, std::size_t sample) {
    if (spec_[part.formula].kind == FormulaKind::comparison) {
        return Obstacle{part.formula, sample};
    }
    if (is_implication(spec_, part)) {
        return of(demand_of(spec_, part), sample);
    }
    if (is_timed(spec_, part)) {
        return in_window(part, sample);
    }
    return shape_of(spec_, part) == Shape::atom ? std::nullopt : among_members(part, sample);
}

std::optional<Obstacle> Obstacles::among_members(Part part, std::size_t sample) {
    const double sign = shape_of(spec_, part) == Shape::all_of ? 1 : -1;
    std::vector<Part> members = members_of(spec_, part);
    std::ranges::stable_sort(members, {}, [&](Part member) { return sign * score(member, sample); });
    // In `not p or q`, a `p` that the tester chose is a trigger too.
    if (sign < 0) {
        std::stable_partition(members.begin(), members.end(),
                              [&](Part member) { return mentions_output(spec_, member.formula); });
    }
    for (const Part member : members) {
        if (const auto obstacle = of(member, sample)) {
            return obstacle;
        }
    }
    return std::nullopt;
}

std::optional<Obstacle> Obstacles::in_window(Part part, std::size_t sample) {
    const Timed timed = timed_of(spec_, part);
    const bool waits = shape_of(spec_, part) == Shape::within;
    const std::size_t furthest = std::min(timed.window.last, timed.future ? length_ - 1 - sample : sample);
    std::optional<std::size_t> chosen;
    for (std::size_t distance = timed.bridge ? 0 : timed.window.first; distance <= furthest; ++distance) {
        const std::size_t at = timed.future ? sample + distance : sample - distance;
        if (distance >= timed.window.first && fails(timed.operand, at)) {
            // A negated `until` may have been released before any later sample.
            if (timed.bridge && !waits) {
                return of(timed.operand, at);
            }
            const double own = score(timed.operand, at);
            if (!chosen ||
                (waits ? own > score(timed.operand, *chosen) : own < score(timed.operand, *chosen))) {
                chosen = at;
            }
        }
        const bool time_remains = distance < (timed.future ? timed.window.last : furthest);
        if (waits && timed.bridge && time_remains && fails(*timed.bridge, at)) {
            if (const auto obstacle = of(*timed.bridge, at)) {
                return obstacle;
            }
            break;
        }
    }
    return chosen ? of(timed.operand, *chosen) : std::nullopt;
}

double Obstacles::score(Part part, std::size_t sample) const {
    const double own = scores_.scores(part.formula)[sample];
    return part.value ? own : -own;
}

}  // namespace atest
