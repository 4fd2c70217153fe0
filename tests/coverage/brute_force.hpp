#pragma once

#include <algorithm>
#include <set>
#include <tuple>

#include "coverage/obligation.hpp"
#include "monitor/truth_evaluator.hpp"

namespace atest::testing {

using Event = std::pair<ObligationKind, Part>;

/// The definition in docs/coverage.md, read sample by sample. It builds no witness, and takes the truth of
/// the user's own subformulas from the monitor.
class BruteForce {
public:
    BruteForce(const Specification& spec, FormulaId requirement, const Trace& trace)
        : spec_(spec), truth_(spec, {&requirement, 1}), length_(static_cast<long>(trace.length())) {
        truth_.evaluate(trace);
        in_force(part_of(spec, requirement), 0, Role::demanded);
    }

    std::set<Event> events;

private:
    enum class Role { demanded, alternative, given };

    bool proved(Part part, long t) const {
        return t >= 0 && t < length_ &&
               (part.value ? truth_.surely_true(part.formula, t) : truth_.surely_false(part.formula, t));
    }

    void note(bool happened, ObligationKind kind, Part part) {
        if (happened) {
            events.emplace(kind, part);
        }
    }

    void in_force(Part part, long t, Role role) {
        if (t < 0 || t >= length_ || !visited_.emplace(part, t, role).second) {
            return;
        }
        const Shape shape = shape_of(spec_, part);
        const bool failed = proved(part.opposite(), t);
        if (is_implication(spec_, part)) {
            implication(part, t, role);
        } else if (shape == Shape::all_of) {
            const auto [left, right] = sides_of(spec_, part);
            for (const auto& [side, other] : {std::pair{left, right}, {right, left}}) {
                if (role != Role::alternative || proved(other, t)) {
                    in_force(side, t, role);
                }
            }
        } else if (shape == Shape::one_of || shape == Shape::atom) {
            note(failed && role == Role::demanded, ObligationKind::failed, part);
            if (shape == Shape::one_of) {
                disjunction(part, t, role);
            }
        } else if (shape == Shape::throughout || is_shift(spec_, part)) {
            note(failed && role == Role::alternative && !is_shift(spec_, part), ObligationKind::failed, part);
            throughout(timed_of(spec_, part), t, role);
        } else {
            note(failed && role != Role::given, ObligationKind::missed, part);
            within(part, t);
        }
    }

    void implication(Part part, long t, Role role) {
        const auto [no_trigger, response] = sides_of(spec_, part);
        if (proved(no_trigger.opposite(), t)) {
            in_force(response, t, role);
            if (proved(response, t) || proved(response.opposite(), t)) {
                note(true, ObligationKind::triggered, part);
                in_force(no_trigger.opposite(), t, Role::given);
            }
        }
    }

    void disjunction(Part part, long t, Role role) {
        const std::vector<Part> members = members_of(spec_, part);
        for (const Part member : members) {
            if (std::all_of(members.begin(), members.end(),
                            [&](Part other) { return other == member || proved(other.opposite(), t); })) {
                note(proved(member, t), ObligationKind::only_reason, member);
                in_force(member, t, role == Role::given ? role : Role::alternative);
            }
        }
    }

    void throughout(const Timed& timed, long t, Role role) {
        for (std::size_t k = 0; k <= timed.window.last; ++k) {
            const long at = timed.future ? t + static_cast<long>(k) : t - static_cast<long>(k);
            if (k >= timed.window.first) {
                in_force(timed.operand, at, role);
            }
            if (timed.bridge && !proved(*timed.bridge, at)) {
                return;
            }
        }
    }

    void within(Part part, long t) {
        const Timed timed = timed_of(spec_, part);
        const auto [first, last] = timed.window;
        const auto at = [&](std::size_t k) {
            return timed.future ? t + static_cast<long>(k) : t - static_cast<long>(k);
        };
        bool absent_so_far = true;
        for (std::size_t k = 0; k <= last; ++k) {
            if (k >= first && proved(timed.operand, at(k))) {
                note(k == first, ObligationKind::first, part);
                note(k > first && k < last && proved(timed.operand.opposite(), at(first)),
                     ObligationKind::inside, part);
                note(k == last && absent_so_far, ObligationKind::last, part);
                if (absent_so_far) {
                    in_force(timed.operand, at(k), Role::given);
                }
            }
            absent_so_far = absent_so_far && (k < first || proved(timed.operand.opposite(), at(k)));
            if (timed.bridge && absent_so_far && proved(part, t)) {
                in_force(*timed.bridge, at(k), Role::given);
            }
            if (timed.bridge && !proved(*timed.bridge, at(k))) {
                return;
            }
        }
    }

    const Specification& spec_;
    TruthEvaluator truth_;
    long length_;
    std::set<std::tuple<Part, long, Role>> visited_;
};

}  // namespace atest::testing
