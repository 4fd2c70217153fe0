#pragma once

#include <compare>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "automaton/automaton.hpp"

namespace atest {

enum class Control { target, force, cooperative, no_hope };

std::string_view name_of(Control control);

/// The indices of the first region Y(i, j) of the paper's fixpoint that holds a location.
struct Rank {
    std::uint32_t cooperative_moves = 0;
    std::uint32_t forced_moves = 0;

    auto operator<=>(const Rank&) const = default;
};

/// To take a transition, by one case of its guard if that is given.
struct TransitionTarget {
    TransitionId transition{};
    std::optional<std::size_t> case_index;
};

/// The game is won at any one of the locations or transitions.
struct Game {
    std::vector<LocationId> locations;
    std::vector<TransitionTarget> transitions;
    std::vector<TransitionId> avoided;  ///< not to be relied on
};

/// What the tester does at one location.
struct Advice {
    Control control = Control::no_hope;
    Rank rank;
    std::vector<TransitionTarget> good;  ///< the moves that lead closer
};

/// One piece of advice per location.
using CooperativeStrategy = std::vector<Advice>;

/// On the part of the automaton that has been built.
CooperativeStrategy solve(const Automaton& automaton, const Game& game, Solver& solver);

/// True for the samples that make one of the moves.
Guard guard_of(const Automaton& automaton, std::span<const TransitionTarget> moves);

}  // namespace atest
