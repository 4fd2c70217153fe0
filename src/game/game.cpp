#include "game/game.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <utility>

namespace atest {

namespace {

/// The paper's two nested fixpoints:
///
///     Y(0, 0)     = the targets
///     Y(i, j + 1) = Y(i, j)   + pre_force(Y(i, j))
///     Y(i + 1, 0) = Y(i, inf) + pre_coop(Y(i, inf))
///
/// A location is looked at only when one more of its transitions leads into the region. A target transition
/// counts as leading into Y(0, 0).
class Fixpoint {
public:
    Fixpoint(const Automaton& automaton, const Game& game, Solver& solver)
        : automaton_(automaton),
          solver_(solver),
          strategy_(automaton.location_count()),
          avoided_(automaton.transition_count()),
          possible_guards_(automaton.guard_count()),
          changed_flags_(automaton.location_count()) {
        index_incoming();
        for (const TransitionId transition : game.avoided) {
            avoided_[index_of(transition)] = true;
        }
        join(game.locations, Control::target, {});
        for (const TransitionTarget& target : game.transitions) {
            offer(target);
        }
    }

    CooperativeStrategy solve() {
        for (Rank rank;; rank.forced_moves = 0) {
            for (auto layer = pre_force(); !layer.empty(); layer = pre_force()) {
                ++rank.forced_moves;
                join(layer, Control::force, rank);
            }
            const std::vector<LocationId> layer = pre_coop();
            if (layer.empty()) {
                return std::move(strategy_);
            }
            join(layer, Control::cooperative, {++rank.cooperative_moves, 0});
        }
    }

private:
    using GuardPart = std::pair<GuardId, std::optional<std::size_t>>;

    void index_incoming() {
        first_incoming_.assign(automaton_.location_count() + 1, 0);
        for (std::size_t index = 0; index < automaton_.transition_count(); ++index) {
            ++first_incoming_[index_of(automaton_[id_at<TransitionId>(index)].to)];
        }
        std::partial_sum(first_incoming_.begin(), first_incoming_.end(), first_incoming_.begin());
        incoming_.resize(automaton_.transition_count());
        for (std::size_t index = automaton_.transition_count(); index-- > 0;) {
            const auto transition = id_at<TransitionId>(index);
            incoming_[--first_incoming_[index_of(automaton_[transition].to)]] = transition;
        }
    }

    bool outside(LocationId location) const {
        return strategy_[index_of(location)].control == Control::no_hope;
    }

    void join(const std::vector<LocationId>& layer, Control control, Rank rank) {
        for (const LocationId location : layer) {
            strategy_[index_of(location)].control = control;
            strategy_[index_of(location)].rank = rank;
        }
        for (const LocationId location : layer) {
            const std::size_t index = index_of(location);
            for (std::size_t entry = first_incoming_[index]; entry < first_incoming_[index + 1]; ++entry) {
                offer({incoming_[entry], std::nullopt});
            }
        }
    }

    /// Notes that a move leads into the region.
    void offer(const TransitionTarget& move) {
        const LocationId from = automaton_[move.transition].from;
        if (!outside(from) || avoided_[index_of(move.transition)] || !possible(move)) {
            return;
        }
        std::vector<TransitionTarget>& good = strategy_[index_of(from)].good;
        if (good.empty()) {
            hopeful_.push_back(from);
        }
        good.push_back(move);
        if (!changed_flags_[index_of(from)]) {
            changed_flags_[index_of(from)] = true;
            changed_.push_back(from);
        }
    }

    std::vector<LocationId> pre_force() {
        std::vector<LocationId> layer;
        for (const LocationId location : changed_) {
            changed_flags_[index_of(location)] = false;
            if (forceable(strategy_[index_of(location)].good)) {
                layer.push_back(location);
            }
        }
        changed_.clear();
        return layer;
    }

    std::vector<LocationId> pre_coop() {
        std::erase_if(hopeful_, [&](LocationId location) { return !outside(location); });
        return std::exchange(hopeful_, {});
    }

    /// Within the ranges and assumptions, for all that Z3 can tell.
    bool possible(const TransitionTarget& move) {
        const GuardId guard = automaton_[move.transition].guard;
        const auto may_hold = [&](const Cube& cube) {
            return solver_.satisfiable(cube, Domain::declared) != Answer::no;
        };
        if (move.case_index) {
            return may_hold(automaton_[guard].cases[*move.case_index]);
        }
        std::optional<bool>& known = possible_guards_[index_of(guard)];
        if (!known) {
            known = std::ranges::any_of(automaton_[guard].cases, may_hold);
        }
        return *known;
    }

    /// The solver is asked once for each distinct set of guards.
    bool forceable(const std::vector<TransitionTarget>& moves) {
        parts_.clear();
        for (const TransitionTarget& move : moves) {
            parts_.emplace_back(automaton_[move.transition].guard, move.case_index);
        }
        std::ranges::sort(parts_);
        const auto [entry, is_new] = forceable_.try_emplace(parts_);
        if (is_new) {
            entry->second = solver_.forceable(guard_of(automaton_, moves)) == Answer::yes;
        }
        return entry->second;
    }

    const Automaton& automaton_;
    Solver& solver_;
    CooperativeStrategy strategy_;
    std::vector<std::uint32_t> first_incoming_;
    std::vector<TransitionId> incoming_;
    std::vector<bool> avoided_;
    std::vector<std::optional<bool>> possible_guards_;
    std::map<std::vector<GuardPart>, bool> forceable_;
    std::vector<GuardPart> parts_;
    std::vector<LocationId> hopeful_;  ///< have had a good move since the last cooperative layer
    std::vector<LocationId> changed_;  ///< have gained a good move since the last look
    std::vector<bool> changed_flags_;
};

}  // namespace

std::string_view name_of(Control control) {
    constexpr std::array<std::string_view, 4> names{"target", "force", "cooperative", "no hope"};
    return names.at(static_cast<std::size_t>(control));
}

CooperativeStrategy solve(const Automaton& automaton, const Game& game, Solver& solver) {
    return Fixpoint(automaton, game, solver).solve();
}

Guard guard_of(const Automaton& automaton, std::span<const TransitionTarget> moves) {
    Guard guard;
    for (const TransitionTarget& move : moves) {
        const std::vector<Cube>& cases = automaton[automaton[move.transition].guard].cases;
        if (move.case_index) {
            guard.cases.push_back(cases[*move.case_index]);
        } else {
            guard.cases.insert(guard.cases.end(), cases.begin(), cases.end());
        }
    }
    std::ranges::sort(guard.cases);
    guard.cases.erase(std::unique(guard.cases.begin(), guard.cases.end()), guard.cases.end());
    return guard;
}

}  // namespace atest
